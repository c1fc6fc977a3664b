using System.Numerics;
using System.Runtime.CompilerServices;

namespace ApLift.Tracking.Learning;

/// <summary>Writes the features of one item. Tracking and training call the same one, so they cannot disagree.</summary>
internal delegate void Describer(int item, ref FeatureWriter features);

/// <summary>Puts features, one after another, into a row or a column of a table.</summary>
internal ref struct FeatureWriter(Span<float> values, int stride = 1)
{
    private readonly Span<float> values = values;
    private int position;

    public readonly int Count => position / stride;

    [MethodImpl(Hot.Inline)]
    public void Add(float value)
    {
        values[position] = value;
        position += stride;
    }

    [MethodImpl(Hot.Inline)]
    public void Add(bool value) => Add(value ? 1 : 0);

    [MethodImpl(Hot.Inline)]
    public void Add(float first, float second)
    {
        Add(first);
        Add(second);
    }

    [MethodImpl(Hot.Inline)]
    public void Add(float first, float second, float third, float fourth)
    {
        Add(first, second);
        Add(third, fourth);
    }

    [MethodImpl(Hot.Inline)]
    public void Add(Vector2 pair) => Add(pair.X, pair.Y);

    /// <summary>
    /// Adds signed square roots, which spread small lengths and tame large ones, as a logarithm would at ten times the price.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public void AddRoots(Vector4 lengths)
    {
        var roots = Vector4.CopySign(Vector4.SquareRoot(Vector4.Abs(lengths)), lengths);
        Add(roots.X, roots.Y, roots.Z, roots.W);
    }
}
