using ApLift.Dual;
using ApLift.Model;
using ApLift.Primal;

namespace ApLift.Windows;

/// <summary>Windows and their results as bytes. A number that is absent is written as NaN.</summary>
internal static class WindowCodec
{
    private const string TaskKind = "task", ResultKind = "result";

    public static byte[] Encode(WindowJob job, SolverOptions options) => Envelope.Seal(TaskKind, writer =>
    {
        var (problem, nodes) = (job.Problem, job.Problem.Nodes);
        writer.WriteArray([.. OptionTable.Rows.Select(row => row.Get(options) ?? double.NaN), options.TimeSpent.TotalSeconds]);
        writer.WriteArray(nodes.Frame);
        foreach (var costs in (double[][])[nodes.Cost, nodes.StartCost, nodes.EndCost]) writer.WriteArray(costs);
        foreach (var edges in (EdgeList[])[problem.Base, problem.Lifted])
        {
            writer.WriteArray(edges.Start);
            writer.WriteArray(edges.Head, edges.Count);
            writer.WriteArray(edges.Cost, edges.Count);
        }
        writer.WriteArray<double>(problem.MustCut is { } cut ? [cut.Penalty, cut.LongestGap, cut.DenseGap, cut.Stride] : null);
        Write(writer, job.Scope, job.Frozen);
        writer.Write(job.KeepsLookAhead);
        writer.Write(job.Seconds);
    });

    public static (WindowJob Job, SolverOptions Options) DecodeJob(byte[] bytes) => Decode(TaskKind, bytes, reader =>
    {
        var values = reader.ReadArray<double>();
        var options = OptionTable.Rows.Zip(values).Where(option => !double.IsNaN(option.Second))
            .Aggregate(new SolverOptions { TimeSpent = TimeSpan.FromSeconds(values[^1]) }, (set, option) => option.First.Set(set, option.Second));
        var problem = new Problem(
            new NodeTable(reader.ReadArray<int>(), reader.ReadArray<double>(), reader.ReadArray<double>(), reader.ReadArray<double>()),
            Edges(),
            Edges(),
            reader.ReadArray<double>() is [var penalty, var longest, var dense, var stride] ? new(penalty, (int)longest, (int)dense, (int)stride) : null);
        var scope = new Scope(new(reader.ReadInt32(), reader.ReadInt32()), reader.ReadArrayOrNull<float>(), reader.ReadArrayOrNull<float>());
        var frozen = new Frozen(scope.Active(problem.NodeCount), reader.ReadArray<int>(), reader.ReadArray<bool>());
        return (new WindowJob(problem, scope, frozen, reader.ReadBoolean(), reader.ReadDouble()), options);

        EdgeList Edges() => new(reader.ReadArray<int>(), reader.ReadArray<int>(), reader.ReadArray<double>());
    });

    public static byte[] Encode(WindowResult result) => Envelope.Seal(ResultKind, writer => Write(writer, result));

    public static WindowResult DecodeResult(byte[] bytes) => Decode(ResultKind, bytes, ReadResult);

    public static void Write(BinaryWriter writer, Scope scope, Frozen frozen)
    {
        writer.Write(scope.Owned.First);
        writer.Write(scope.Owned.End);
        writer.WriteArray(scope.Before);
        writer.WriteArray(scope.After);
        writer.WriteArray(frozen.Next);
        writer.WriteArray(frozen.IsAttached);
    }

    public static void Write(BinaryWriter writer, WindowResult result)
    {
        writer.Write((int)result.Status);
        writer.WriteArray(result.Relinks);
        writer.Write(result.ObjectiveChange);
        writer.Write(result.Bound ?? double.NaN);
        writer.WriteArray(result.Before);
        writer.WriteArray(result.After);
        writer.WriteArray([.. result.History.SelectMany(row => new[] { row.Seconds, row.ObjectiveChange ?? double.NaN, row.LowerBound ?? double.NaN })]);
        var (inflow, outflow, triangles, fans, paths, cuts) = result.Subproblems;
        foreach (var count in (long[])[inflow, outflow, triangles, fans, paths, cuts]) writer.Write(count);
        writer.WriteArray([.. result.GapByFrame.Select(frame => frame.Frame)]);
        writer.WriteArray([.. result.GapByFrame.Select(frame => frame.Gap)]);
    }

    public static WindowResult ReadResult(BinaryReader reader) => new((SolveStatus)reader.ReadInt32(), reader.ReadArray<Relink>(), reader.ReadDouble())
    {
        Bound = OrNull(reader.ReadDouble()),
        Before = reader.ReadArrayOrNull<float>(),
        After = reader.ReadArrayOrNull<float>(),
        History = [.. reader.ReadArray<double>().Chunk(3).Where(row => row.Length == 3).Select(row => new WindowIteration(row[0], OrNull(row[1]), OrNull(row[2])))],
        Subproblems = new(reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64()),
        GapByFrame = [.. reader.ReadArray<int>().Zip(reader.ReadArray<double>())],
    };

    private static double? OrNull(double value) => double.IsNaN(value) ? null : value;

    private static T Decode<T>(string kind, byte[] bytes, Func<BinaryReader, T> read)
    {
        try
        {
            return Envelope.Open(kind, bytes, read);
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"a window's {kind} is damaged: {error.Message}", error);
        }
    }
}
