using System.Runtime.CompilerServices;
using ApLift.Model;

namespace ApLift.Formats;

/// <summary>Reads an .ldp file. Below its first line, rows of nodes, base edges and lifted edges may stand in any order.</summary>
internal sealed class LdpReader
{
    private readonly TableReader table;
    private readonly ReadingBudget budget;
    private readonly LdpNodes nodeRows;
    private readonly Kind baseEdges, liftedEdges;

    public LdpReader(TableReader table, ReadingBudget budget)
    {
        this.table = table;
        this.budget = budget;
        const string Expected = "an .ldp file starts with 'ldp 1 NODES'";
        if (!table.Read()) throw new InputException($"{table.File.Name}: it holds no problem; {Expected}");
        if (!table.Text(0).Equals("ldp", StringComparison.OrdinalIgnoreCase)) throw table.Error($"{Expected}, not with {table.QuotedRow}");
        table.Expect(3, 3, "'ldp', the version and the node count");
        if (table.Integer(1, "version") != LdpWriter.Version)
            throw table.Error(1, "version", $"is unknown; this program reads version {LdpWriter.Version}");
        var nodeCount = budget.ReadNodeCount(table, 2);
        nodeRows = new(nodeCount);
        baseEdges = new(new(table, nodeCount, (byte)'b'), budget.RowsInMemory(nodeCount));
        liftedEdges = new(new(table, nodeCount, (byte)'l'), budget.RowsInMemory(nodeCount));
    }

    /// <summary>Whether a problem that fits in memory remembers the order of its base edges in the file.</summary>
    public bool KeepsEdgeOrder { get; init; }

    public ProblemSource Read(Action<string>? notice, CancellationToken cancellation)
    {
        while (table.Read())
        {
            if (baseEdges.Rows.IsNext) baseEdges.Store.Add(baseEdges.Rows.Read());
            else if (liftedEdges.Rows.IsNext) liftedEdges.Store.Add(liftedEdges.Rows.Read());
            else if (table[0] is [(byte)'v' or (byte)'V']) nodeRows.Read(table);
            else throw table.Error(0, "kind of row", "is none of v, b and l");
        }
        baseEdges.CheckDirection(nodeRows.Frames);
        liftedEdges.CheckDirection(nodeRows.Frames);
        if (nodeRows.HasSomeFrames && !nodeRows.HasAllFrames)
            notice?.Invoke($"{table.File.Name}: some nodes have no v line, so frames are not used; to use them, give each node one");
        var nodes = nodeRows.HasAllFrames ? nodeRows.ToTable(nodeRows.Frames) : nodeRows.ToTable(Levels()) with { HasFrames = false };
        baseEdges.Renumber(nodes);
        liftedEdges.Renumber(nodes);
        var isWhole = !nodes.HasFrames || !(baseEdges.Store.IsSpilled || liftedEdges.Store.IsSpilled);
        var inFileOrder = KeepsEdgeOrder && isWhole && !baseEdges.Store.IsSpilled ? baseEdges.ToList() : null;
        return nodes.HasFrames
            ? StoredProblem.Of(nodes, [baseEdges.Store, liftedEdges.Store], Assemble, cancellation)
            : StoredProblem.Whole(nodes, Assemble, cancellation);

        Problem Assemble(NodeTable part, Func<EdgeStore, Func<int, int, InputException>, EdgeList> collect)
        {
            var steps = Collect(baseEdges);
            return new(part, steps, Collect(liftedEdges)) { BaseOrder = inFileOrder is null ? null : steps.OrderOf(inFileOrder) };

            EdgeList Collect(Kind kind) => collect(kind.Store, (tail, head) => kind.Rows.Repeated(nodes.ToUser(tail), nodes.ToUser(head)));
        }
    }

    private int[] Levels()
    {
        budget.RequireWhole(table.File.Name, nodeRows.Frames.Length, baseEdges.Store.Count + liftedEdges.Store.Count);
        var bases = baseEdges.ToList();
        var lifteds = liftedEdges.ToList();
        try
        {
            return TopologicalLevels.Of(nodeRows.Frames.Length, bases, lifteds);
        }
        catch (InputException cycle)
        {
            throw new InputException($"{table.File.Name}: {cycle.Message}", cycle);
        }
    }

    /// <summary>The base or the lifted edges: in the user's numbers until all frames are known.</summary>
    private sealed class Kind(EdgeReader rows, long mostInMemory)
    {
        public EdgeReader Rows => rows;

        public EdgeStore Store { get; private set; } = new(mostInMemory);

        [MethodImpl(Hot.Loop)]
        public void CheckDirection(int[] frames)
        {
            foreach (var piece in Store.Pieces())
            {
                foreach (var (tail, head, _) in piece.AsSpan())
                {
                    if (tail == head) throw rows.Error(tail, head, "joins a node to itself");
                    if (frames[head] <= frames[tail] && frames[head] != LdpNodes.NoFrame)
                        throw rows.Error(tail, head, EdgeReader.Backward(frames[tail], frames[head]));
                }
            }
        }

        public List<Edge> ToList()
        {
            var list = new List<Edge>((int)Store.Count);
            foreach (var piece in Store.Pieces()) list.AddRange(piece.AsSpan());
            return list;
        }

        /// <summary>Edges in memory change in place. Those on file are sorted by tail, so they need a new file.</summary>
        public void Renumber(NodeTable nodes)
        {
            if (nodes.UserId is null) return;
            var rank = NodeRanks.Of(nodes);
            var copy = Store.IsSpilled ? new EdgeStore(0) : null;
            foreach (var piece in Store.Pieces())
            {
                foreach (ref var edge in piece.AsSpan()) edge = new(rank[edge.Tail], rank[edge.Head], edge.Cost);
                copy?.Add(piece);
            }
            if (copy is null) return;
            Store.Clear();
            Store = copy;
        }
    }
}
