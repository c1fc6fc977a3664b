using System.Runtime.InteropServices;

namespace ApLift.Exact.Programs;

/// <summary>The linear relaxation in HiGHS' dual simplex. It follows the formulation, and goes on from its last basis.</summary>
internal sealed unsafe class Relaxation : IDisposable
{
    /// <summary>Where there is no solution, the bound rises without end along a ray of multipliers.</summary>
    private const double FarAlongRay = 1e12;

    private const double Slack = 1e-3;

    private readonly nint model = Highs.Create();
    private readonly Formulation program;
    private readonly Guard guard;
    private GCHandle<Guard> handle;
    private Decision[] held = [];
    private int columnCount, rowCount;

    public Relaxation(Formulation program, Guard guard)
    {
        (this.program, this.guard, handle) = (program, guard, new(guard));
        Check(Highs.SetOption(model, "output_flag", "false"));
        Check(Highs.SetOption(model, "threads", "1"));
        Check(Highs.SetOption(model, "presolve", "off"));
        Check(Highs.SetCallback(model, &Interrupt, GCHandle<Guard>.ToIntPtr(handle)));
        Check(Highs.StartCallback(model, Highs.SimplexInterrupt));
    }

    /// <summary>A branch's optimal point, if it has one and there is time and room to find it; and in any case a bound.</summary>
    public (Point? Point, double Bound) Solve(Decision[] decisions)
    {
        Row[] rows = [.. program.Rows.Skip(rowCount)];
        var bytes = Guard.BytesFor(program.Costs.Count - columnCount, rows);
        if (!guard.HasRoom(bytes) || guard.MustStop) return (null, double.NegativeInfinity);
        AddColumns(program.Costs[columnCount..]);
        AddRows(rows);
        foreach (var (column, _) in held.Except(decisions)) Check(Highs.SetRange(model, column, 0, 1));
        foreach (var (column, value) in decisions.Except(held)) Check(Highs.SetRange(model, column, value, value));
        held = decisions;

        var (values, multipliers) = (new double[columnCount], new double[rowCount]);
        var status = Highs.Run(model) < 0 ? Highs.Failed : Highs.Status(model);
        if (status == Highs.Infeasible) Check(Highs.GetDualRay(model, out _, multipliers));
        else if (status != Highs.Failed) Check(Highs.GetSolution(model, values, null, null, multipliers));
        var scale = program.Unit * (status == Highs.Infeasible ? FarAlongRay : 1);
        var bound = DualBound.Of(program, decisions, multipliers.Select(multiplier => multiplier * scale));
        return (status == Highs.Optimal ? new(program, values) : null, bound);
    }

    /// <summary>Drops the rows that do not bind at the last point. Separation finds them again if they are needed.</summary>
    public void DropSlackRows(Point point)
    {
        int[] slack = [.. Enumerable.Range(0, rowCount).Where(row => program.Rows[row].SumAt(point) < -Slack)];
        Check(Highs.DeleteRows(model, slack.Length, slack));
        program.Remove([.. slack.Select(row => program.Rows[row])]);
        rowCount -= slack.Length;
    }

    public void Dispose()
    {
        Highs.Destroy(model);
        handle.Dispose();
    }

    private static void Check(int status)
    {
        if (status < 0) throw new InvalidOperationException("HiGHS refused a call.");
    }

    [UnmanagedCallersOnly]
    private static void Interrupt(int kind, nint message, nint progress, int* isInterrupted, nint guard) =>
        *isInterrupted = GCHandle<Guard>.FromIntPtr(guard).Target.MustStop ? 1 : 0;

    private void AddColumns(List<double> costs)
    {
        double[] scaled = [.. costs.Select(cost => double.IsFinite(cost) ? cost / program.Unit : 0)];
        double[] most = [.. costs.Select(cost => double.IsFinite(cost) ? 1.0 : 0)];
        Check(Highs.AddColumns(model, costs.Count, scaled, new double[costs.Count], most, 0, new int[costs.Count], [], []));
        columnCount += costs.Count;
    }

    private void AddRows(Row[] rows)
    {
        var (starts, terms) = (new int[rows.Length], rows.SelectMany(row => row.Terms).ToArray());
        for (var row = 1; row < rows.Length; row++) starts[row] = starts[row - 1] + rows[row - 1].Terms.Length;
        Check(Highs.AddRows(
            model, rows.Length, Array.ConvertAll(rows, row => row.IsEquation ? 0 : double.NegativeInfinity), new double[rows.Length],
            terms.Length, starts, Array.ConvertAll(terms, term => term.Column), Array.ConvertAll(terms, term => (double)term.Factor)));
        rowCount += rows.Length;
    }
}
