using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ApLift.Tracking.Learning;

/// <summary>
/// Does a network's arithmetic on tables that it reuses from batch to batch. While learning, it notes each operation's derivative, so
/// that a network is written down once, forward (reverse-mode differentiation).
/// </summary>
internal sealed class Tape(bool isLearning = false)
{
    /// <summary>The slope of the activation below 0.</summary>
    public const float Leak = 0.05f;

    private readonly List<Table> tables = [];
    private readonly Stack<Action> derivatives = [];
    private readonly Table transposed = new(0, 0);
    private int used;

    /// <summary>Starts a batch, and gives the table for its features.</summary>
    public Table Start(int rows, int features)
    {
        used = 0;
        derivatives.Clear();
        return Take(rows, features, hasGradient: false);
    }

    /// <summary>The input times the weights, plus the bias or else a table that takes its place.</summary>
    public Table Linear(Layer layer, Table input, Table? plus = null) => Apply(layer, input, plus, leak: 1);

    /// <summary>As <see cref="Linear"/>, through a leaky ReLU.</summary>
    public Table Activated(Layer layer, Table input, Table? plus = null) => Apply(layer, input, plus, Leak);

    /// <summary>A table whose row i is the sum of the rows that the parts name at place i.</summary>
    public Table Sum(params ReadOnlySpan<Rows> parts)
    {
        var sums = TakeZeros(parts[0].Numbers.Length, parts[0].Table.Columns);
        foreach (var (table, numbers) in parts)
        {
            Gather(table, numbers, sums);
            if (isLearning) derivatives.Push(() => Scatter(sums.Gradient!, numbers, table.Gradient!));
        }
        return sums;
    }

    /// <summary>A table whose row i is the largest of 0 and of the parts' rows that have the number i, in each column apart.</summary>
    public Table Largest(int rows, params ReadOnlySpan<Rows> parts)
    {
        var largest = TakeZeros(rows, parts[0].Table.Columns);
        foreach (var (table, numbers) in parts)
        {
            Raise(table, numbers, largest);
            if (isLearning) derivatives.Push(() => PassToLargest(largest, numbers, table));
        }
        return largest;
    }

    /// <summary>The leaky ReLU, in place.</summary>
    [MethodImpl(Hot.Loop)]
    public Table Activate(Table table)
    {
        foreach (ref var value in MemoryMarshal.Cast<float, Vector<float>>(table.All)) value = Vector.MaxNative(value, value * Leak);
        if (isLearning) derivatives.Push(() => UndoActivation(table));
        return table;
    }

    /// <summary>Adds to the layers' gradients, once the caller has written those of the outputs.</summary>
    public void Backward()
    {
        while (derivatives.TryPop(out var derivative)) derivative();
    }

    [MethodImpl(Hot.Loop)]
    private static void Raise(Table source, int[] rows, Table largest)
    {
        for (var row = 0; row < source.Rows; row++)
        {
            var values = source.Vectors(row);
            var bests = largest.Vectors(rows[row]);
            for (var i = 0; i < bests.Length; i++) bests[i] = Vector.MaxNative(bests[i], values[i]);
        }
    }

    [MethodImpl(Hot.Loop)]
    private static void PassToLargest(Table largest, int[] rows, Table source)
    {
        for (var row = 0; row < source.Rows; row++)
        {
            var values = source.Vectors(row);
            var slopes = source.Gradient!.Vectors(row);
            var bests = largest.Vectors(rows[row]);
            var passed = largest.Gradient!.Vectors(rows[row]);
            for (var i = 0; i < values.Length; i++) slopes[i] += passed[i] & Vector.Equals<float>(values[i], bests[i]);
        }
    }

    [MethodImpl(Hot.Loop)]
    private static void Scatter(Table source, int[] rows, Table sums)
    {
        for (var row = 0; row < source.Rows; row++) AddRow(source, row, sums, rows[row]);
    }

    [MethodImpl(Hot.Loop)]
    private static void Gather(Table source, int[] rows, Table sums)
    {
        for (var row = 0; row < sums.Rows; row++) AddRow(source, rows[row], sums, row);
    }

    [MethodImpl(Hot.Inline)]
    private static void AddRow(Table source, int from, Table target, int to)
    {
        var terms = source.Vectors(from);
        var sums = target.Vectors(to);
        for (var i = 0; i < sums.Length; i++) sums[i] += terms[i];
    }

    [MethodImpl(Hot.Loop)]
    private static void UndoActivation(Table output)
    {
        var values = MemoryMarshal.Cast<float, Vector<float>>(output.All);
        var slopes = MemoryMarshal.Cast<float, Vector<float>>(output.Gradient!.All);
        for (var i = 0; i < slopes.Length; i++)
            slopes[i] = Vector.ConditionalSelect(Vector.IsNegative(values[i]), slopes[i] * Leak, slopes[i]);
    }

    [MethodImpl(Hot.Loop)]
    private static void AddAllRows(Table source, Table total)
    {
        for (var row = 0; row < source.Rows; row++) AddRow(source, row, total, 0);
    }

    private Table Apply(Layer layer, Table input, Table? plus, float leak)
    {
        var output = Take(input.Rows, layer.Outputs, isLearning);
        Products.Multiply(input, layer.Weights, plus ?? layer.Bias, output, leak);
        if (isLearning) derivatives.Push(() => Differentiate(layer, input, plus, output, leak));
        return output;
    }

    private void Differentiate(Layer layer, Table input, Table? plus, Table output, float leak)
    {
        if (leak != 1) UndoActivation(output);
        var slopes = output.Gradient!;
        Products.AddTransposed(input, slopes, layer.Weights.Gradient!);
        if (plus is null) AddAllRows(slopes, layer.Bias.Gradient!);
        else TensorPrimitives.Add(plus.Gradient!.All, slopes.All, plus.Gradient.All);
        if (input.Gradient is null) return;
        transposed.CopyTransposed(layer.Weights);
        Products.Multiply(slopes, transposed, input.Gradient, input.Gradient);
    }

    private Table TakeZeros(int rows, int columns)
    {
        var table = Take(rows, columns, isLearning);
        table.All.Clear();
        return table;
    }

    private Table Take(int rows, int columns, bool hasGradient)
    {
        if (used == tables.Count) tables.Add(new(0, 0));
        var table = tables[used++];
        table.Reshape(rows, columns);
        if (!hasGradient) return table;
        table.Gradient ??= new(0, 0);
        table.Gradient.Reshape(rows, columns);
        table.Gradient.All.Clear();
        return table;
    }

    /// <summary>A table, and the numbers that tie its rows to those of another.</summary>
    public readonly record struct Rows(Table Table, int[] Numbers);
}
