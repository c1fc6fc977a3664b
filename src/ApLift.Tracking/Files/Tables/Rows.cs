using System.Globalization;
using ApLift.Formats;

namespace ApLift.Tracking.Files;

/// <summary>A table that is read row by row, whatever it is stored in. Every fault is thrown with its place.</summary>
internal abstract class Rows : IDisposable
{
    /// <summary>The table's name in messages.</summary>
    public abstract string Name { get; }

    /// <summary>The columns' names, once a row has been asked for; empty without a header.</summary>
    public virtual IReadOnlyList<string> Header => [];

    /// <summary>The number of cells in the current row, up to the last that is filled.</summary>
    public abstract int Count { get; }

    /// <summary>Where the current row is, for <see cref="PlaceOf"/>.</summary>
    public abstract long Position { get; }

    /// <summary>What the source says about its images, once all rows are read.</summary>
    public virtual Origin Origin => Origin.None;

    public string Place => PlaceOf(Position);

    public abstract string PlaceOf(long position);

    public abstract bool Read();

    public abstract bool IsEmpty(int column);

    public abstract bool TryNumber(int column, out double value);

    /// <summary>Empty for a cell that is missing.</summary>
    public abstract string Text(int column);

    /// <summary>Any number, infinite or NaN too.</summary>
    public virtual double AnyNumber(int column, string what)
    {
        if (TryNumber(column, out var value)) return value;
        throw IsEmpty(column) ? Error($"the {what} is missing") : Error(column, what, "is not a number");
    }

    public double Number(int column, string what)
    {
        var value = AnyNumber(column, what);
        return double.IsFinite(value) ? value : throw Error(column, what, "is not a finite number");
    }

    public int Integer(int column, string what, int limit = int.MaxValue)
    {
        var value = Number(column, what);
        if (!double.IsInteger(value)) throw Error(column, what, "is not a whole number");
        return Math.Abs(value) <= limit ? (int)value : throw Error(column, what, $"is not between {-limit} and {limit}");
    }

    /// <summary>Refuses a row that is too short for the columns that the table was taken to have.</summary>
    public virtual void Expect(Columns columns)
    {
        if (Count < columns.Count)
            throw new InputException($"{Name}: the rows have {Plural.Of(Count, "value")}, but {columns} needs {columns.Count}");
    }

    public InputException Error(string cause) => new($"{Place}: {cause}");

    public InputException Error(int column, string what, string cause) => Error($"the {what} {Show(column)} {cause}");

    public void Dispose() => Close();

    /// <summary>A user's text, fit to stand in a message.</summary>
    public static string Quote(string text) => $"'{LineReader.Printable(text)}'";

    protected static string Spell(double number) => number.ToString(CultureInfo.InvariantCulture);

    protected virtual void Close() { }

    protected virtual string Show(int column) => Quote(Text(column));
}
