namespace ApLift.Tracking.Learning;

/// <summary>
/// Gives each edge of a graph in time a logit, in view of the edges around it. Each edge has a state e, first from its features alone.
/// With σ the leaky ReLU, capitals for weights, and the names of <see cref="Wiring"/>, a round of messages is
/// <code>
/// m(x) = max(σ(A e) of the edges whose first end is x, σ(B e) of those whose second end is x)
/// h(x) = σ(O m(x) + P m(opposite of x))          a node's past and its future are heard apart
/// t    = σ(X e(leg) + Y e(other leg) + Z e(span))    for each triangle
/// e   += U σ(E e + F h(first end) + G h(second end) + L max(t with e as the leg) + S max(t with e as the span))
/// </code>
/// An end tells an edge of its rivals, and a triangle whether two steps agree with the leap over both. All rounds share their weights.
/// The time is linear in the edges and triangles. After Cetintas, Brasó and Leal-Taixé, "Unifying Short and Long-Term Tracking with Graph
/// Hierarchies" (SUSHI), supplement 1.3, which has neither the triangles nor the symmetry in time.
/// </summary>
/// <param name="inputs">An edge's features.</param>
/// <param name="hidden">The units between the features and the state.</param>
/// <param name="width">Of a state.</param>
/// <param name="rounds">Of messages.</param>
internal sealed class GraphNetwork(int inputs, int hidden, int width, int rounds)
{
    /// <summary>Bounds the memory. Few graphs have a connected part that is larger, and there few edges lie on a border.</summary>
    private const int MostEdgesAtOnce = 4096;

    /// <summary>Triangles outnumber edges, so their state is narrower.</summary>
    private const int TriangleWidth = 16;

    public Standardiser Standardiser { get; } = new(inputs);

    public Layer Encoder { get; } = new(inputs, hidden);

    public Layer FirstState { get; } = new(hidden, width);

    public Layer Readout { get; } = new(width, 1);

    public Layer ToFirstEnd { get; } = new(width, width);

    public Layer ToSecondEnd { get; } = new(width, width);

    public Layer EndFromItself { get; } = new(width, width);

    public Layer EndFromOpposite { get; } = new(width, width);

    public Layer TriangleFromLeg { get; } = new(width, TriangleWidth);

    public Layer TriangleFromOtherLeg { get; } = new(width, TriangleWidth);

    public Layer TriangleFromSpan { get; } = new(width, TriangleWidth);

    public Layer EdgeFromFirstEnd { get; } = new(width, width);

    public Layer EdgeFromSecondEnd { get; } = new(width, width);

    public Layer EdgeAsLeg { get; } = new(TriangleWidth, width);

    public Layer EdgeAsSpan { get; } = new(TriangleWidth, width);

    public Layer EdgeFromItself { get; } = new(width, width);

    public Layer Update { get; } = new(width, width);

    public int Inputs => inputs;

    public Layer[] Layers =>
    [
        Encoder, FirstState, Readout, ToFirstEnd, ToSecondEnd, EndFromItself, EndFromOpposite, TriangleFromLeg, TriangleFromOtherLeg,
        TriangleFromSpan, EdgeFromFirstEnd, EdgeFromSecondEnd, EdgeAsLeg, EdgeAsSpan, EdgeFromItself, Update,
    ];

    /// <summary>Each edge's logit.</summary>
    public float[] Evaluate(Edges edges, Describer describe, Tape tape, bool passesMessages = true)
    {
        var logits = new float[edges.Count];
        foreach (var group in edges.Neighbourhoods(MostEdgesAtOnce))
        {
            var features = tape.Start(group.Length, inputs);
            for (var row = 0; row < group.Length; row++) FeatureWriter.Fill(features[row], describe, group[row]);
            Standardiser.Apply(features);
            var (before, after) = Forward(tape, features, edges.Subgraph(group));
            var outputs = passesMessages ? after : before;
            for (var row = 0; row < group.Length; row++) logits[group[row]] = outputs[row][0];
        }
        return logits;
    }

    /// <summary>From standardised features, the logits before the first round of messages, and after the last.</summary>
    public (Table Before, Table After) Forward(Tape tape, Table features, Edges edges)
    {
        var wiring = new Wiring(edges);
        var states = tape.Activated(FirstState, tape.Activated(Encoder, features));
        var before = tape.Linear(Readout, states);
        for (var round = 0; round < rounds; round++)
        {
            var heard = HearTriangles(tape, states, wiring, plus: HearEnds(tape, states, wiring));
            states = tape.Linear(Update, tape.Activated(EdgeFromItself, states, plus: heard), plus: states);
        }
        return (before, tape.Linear(Readout, states));
    }

    private Table HearEnds(Tape tape, Table states, Wiring wiring)
    {
        var messages = tape.Largest(
            wiring.Opposites.Length,
            new(tape.Activated(ToFirstEnd, states), wiring.FirstEnds),
            new(tape.Activated(ToSecondEnd, states), wiring.SecondEnds));
        var opposite = tape.Sum(new Tape.Rows(tape.Linear(EndFromOpposite, messages), wiring.Opposites));
        var ends = tape.Activated(EndFromItself, messages, plus: opposite);
        return tape.Sum(
            new(tape.Linear(EdgeFromFirstEnd, ends), wiring.FirstEnds),
            new(tape.Linear(EdgeFromSecondEnd, ends), wiring.SecondEnds));
    }

    private Table HearTriangles(Tape tape, Table states, Wiring wiring, Table plus)
    {
        var triangles = tape.Activate(tape.Sum(
            new(tape.Linear(TriangleFromLeg, states), wiring.Legs),
            new(tape.Linear(TriangleFromOtherLeg, states), wiring.OtherLegs),
            new(tape.Linear(TriangleFromSpan, states), wiring.Spans)));
        var asLeg = tape.Largest(states.Rows, new Tape.Rows(triangles, wiring.Legs));
        var asSpan = tape.Largest(states.Rows, new Tape.Rows(triangles, wiring.Spans));
        return tape.Linear(EdgeAsSpan, asSpan, plus: tape.Linear(EdgeAsLeg, asLeg, plus));
    }
}
