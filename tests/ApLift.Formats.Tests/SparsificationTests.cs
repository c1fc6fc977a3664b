using System.Diagnostics;
using System.Globalization;
using ApLift.Sparsification;
using ApLift.Tests;

namespace ApLift.Formats.Tests;

public class SparsificationTests
{
    [Test]
    public void EveryPairGetsTheEdgesThatTheRulesSpellOut()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var frames = Enumerable.Range(0, random.Next(30))
                .Select(_ => random.Next(2) == 0 ? 2 + random.Next(2) : 1 + random.Next(9)).ToArray();
            var pairs = Forward(frames).Where(_ => random.Next(5) > 0)
                .Select(pair => new Edge(pair.Tail, pair.Head, random.Next(-6, 7) / 4.0)).ToArray();
            random.Shuffle(pairs);
            var options = Instances.RandomSettings(random)
                .Aggregate(new SparsificationOptions(), (all, one) => all.With(one.Key, one.Value)!);
            if (random.Next(3) == 0) options = options.With("MIN_TIME_FRAME", 2)!.With("MAX_TIMEGAP", 7)!;
            if (random.Next(3) == 0)
                options = options with { ThresholdsAreShares = true, NegativeThreshold = 0.3, PositiveThreshold = random.Next(5) / 4.0 };

            var problem = Sparsifier.Sparsify(frames, pairs, options);
            Assert.That(CostsIn(problem, frames, options), Is.EqualTo(CostsByTheRules(frames, pairs, options)), $"seed {seed}");
        }
    }

    [Test]
    public void NoPathUsesAFrameOutsideTheRange()
    {
        var problem = Sparsifier.Sparsify([1, 2, 3], [new(0, 1, -1), new(1, 2, -1)], new() { FirstFrame = 2 }, [-5, 0, 0]);
        Assert.That(Solver.Solve(problem).Paths, Is.EqualTo(new[] { new[] { 1, 2 } }));
    }

    [Test]
    public void FaultsNameTheRowOrTheKey()
    {
        Instances.AssertRefused(() => Sparsifier.Sparsify([1, 2], [new(0, 1, 1), new(1, 0, 1)]), "pair in row 1 (1 -> 0)");
        Instances.AssertRefused(
            () => Sparsifier.Sparsify([1, 2], [], new() { LiftedStride = 0 }), "LONGER_LIFTED_INTERVAL: 0 is not at least 1");
    }

    [Test, Category(Folders.SharedData)]
    public void PricesEqualThoseOfTheIndependentChecker([Range(1, 12)] int seed)
    {
        var checker = Folders.SharedTool("check_paths");
        using var scratch = new ScratchFolder();
        var random = new Random(seed);
        new Walkers(People: 12, Frames: 25, Seed: seed).WriteTo(scratch.Root);
        scratch.Write("params.ini", Instances.ParametersText(Instances.RandomSettings(random)));
        var problem = (Problem)InstanceReader.Read(scratch.Root);
        var paths = scratch.Write("paths", Instances.PathsText(Instances.RandomPaths(problem, random)));

        using var process = Process.Start(new ProcessStartInfo(checker, [scratch.Root, paths]) { RedirectStandardOutput = true })!;
        var expected = double.Parse(process.StandardOutput.ReadToEnd(), CultureInfo.InvariantCulture);
        Assert.That(PathsFile.Price(problem, paths), Is.EqualTo(expected).Within(1e-4));
    }

    private static IEnumerable<(int Tail, int Head)> Forward(int[] frames) =>
        from tail in frames.Index() from head in frames.Index() where head.Item > tail.Item select (tail.Index, head.Index);

    private static IEnumerable<(int Tail, int Head)> InUse(int[] frames, SparsificationOptions options) =>
        Forward(frames).Where(pair => frames[pair.Tail] >= options.FirstFrame && frames[pair.Head] <= options.LastFrame);

    private static List<(double? Base, double Lifted)> CostsIn(Problem problem, int[] frames, SparsificationOptions options) =>
    [
        .. from pair in InUse(frames, options)
           let ends = (Tail: problem.Nodes.FromUser(pair.Tail), Head: problem.Nodes.FromUser(pair.Head))
           let step = problem.Base.Find(ends.Tail, ends.Head)
           select (step < 0 ? (double?)null : problem.Base.Cost[step], Model.Pricing.LiftedFrom(problem, ends.Tail, [ends.Head])),
    ];

    /// <summary>The rules of docs/formats.md, one by one and without regard for speed.</summary>
    private static List<(double? Base, double Lifted)> CostsByTheRules(int[] frames, Edge[] given, SparsificationOptions o)
    {
        var longest = new[] { o.LongestBaseGap, o.LongestLiftedGap, o.LongestPairGap }.Max();
        var pairs = given.ToList().FindAll(pair => Gap(pair) <= longest
            && frames[pair.Tail] >= o.FirstFrame && frames[pair.Head] <= o.LastFrame);
        var allowed = pairs.FindAll(pair => Gap(pair) <= o.LongestBaseGap && (Gap(pair) <= o.NeighbourGap || pair.Cost <= o.BaseThreshold));
        var bases = Cheapest(pair => pair.Tail, pair => pair.Head).Intersect(Cheapest(pair => pair.Head, pair => pair.Tail)).ToHashSet();
        var (below, above) = (Threshold(o.NegativeThreshold, cost => cost < 0), Threshold(o.PositiveThreshold, cost => cost >= 0));
        var cutGap = Math.Min(o.LongestLiftedGap, pairs.Select(Gap).DefaultIfEmpty().Max());
        var byEnds = pairs.ToLookup(pair => (pair.Tail, pair.Head));
        return [.. InUse(frames, o).Select(ends => Costs(frames[ends.Head] - frames[ends.Tail], [.. byEnds[ends]]))];

        (double?, double) Costs(int gap, List<Edge> found)
        {
            var isLiftedGap =
                gap > 1 && (gap <= o.DenseLiftedGap || (gap <= o.LongestLiftedGap && (gap - o.DenseLiftedGap) % o.LiftedStride == 0));
            if (found is not [var pair]) return (null, o.MissingAsMustCut && isLiftedGap && gap <= cutGap ? o.MustCutPenalty : 0);
            var isDecisive = pair.Cost < below || pair.Cost > above;
            var lifted = isDecisive && isLiftedGap ? pair.Cost : 0;
            if (!bases.Contains(pair)) return (null, lifted);
            if (!o.FreeLongBaseEdges)
                return (pair.Cost * (gap == 1 && isDecisive && (o.DenseLiftedGap >= 1 || o.LiftedStride == 1) ? 2 : 1), lifted);
            return gap > 1 && ((isDecisive && isLiftedGap) || o.CoverBaseWithLifted) ? (0, pair.Cost) : (pair.Cost, 0);
        }

        int Gap(Edge pair) => frames[pair.Head] - frames[pair.Tail];

        IEnumerable<Edge> Cheapest(Func<Edge, int> end, Func<Edge, int> other) =>
            allowed.GroupBy(pair => (end(pair), Gap(pair)))
                .SelectMany(group => group.OrderBy(pair => pair.Cost).ThenBy(other).Take(o.Neighbours));

        double Threshold(double value, Func<double, bool> isOfSign)
        {
            var costs = pairs.Select(pair => pair.Cost).Where(isOfSign).OrderBy(Math.Abs).Prepend(0).ToList();
            return o.ThresholdsAreShares ? costs[(int)((value * (costs.Count - 1)) + 0.5)] : value;
        }
    }
}
