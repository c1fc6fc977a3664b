namespace ApLift.Tracking.Files;

/// <summary>Reads detections by the user's columns, else by the header's, else by the number of values in a row.</summary>
internal static class DetectionsReader
{
    private const int AmbiguousCount = 6, StandardWidth = 10;

    public static List<Detection> Read(string path, Columns? given, Action<string>? notice, CancellationToken cancellation)
    {
        using var table = new BoxTable(path, cancellation);
        if (!table.Read()) return [];
        var (columns, ids) = (given ?? table.Header, new List<int>());
        if (given is null && columns?.Has(Column.Score) == false && table.UnknownNames is not "" and var unknown)
            notice?.Invoke($"{table.Name}: its header names no score (unknown: {unknown}); call that column score, or give --columns");
        var isWideAndWhole = table.Count > StandardWidth && table.IsWhole;
        var detections = columns is null && table.Count == AmbiguousCount
            ? ReadSixColumns(table, notice)
            : ReadRows(table, columns ?? table.Assume(Unambiguous(table.Count), notice), ids);
        var suspicion = isWideAndWhole && detections.Exists(detection => detection.Score > 1)
            ? $"its first row has over {StandardWidth} values, all whole; with decimal commas, separate the values by semicolons"
            : Misreading.Suspect(detections, ids, areSizesNamed: given is not null);
        if (suspicion is not null) notice?.Invoke($"{table.Name}: {suspicion}");
        return detections;
    }

    /// <summary>The columns of a table without a header. Six lack either the id or the score; the second and the last tell which.</summary>
    /// <param name="count">The number of columns.</param>
    /// <param name="all">Whether something holds for every value of a column.</param>
    /// <param name="name">The table's name in messages.</param>
    /// <param name="notice">Hears how six columns were read.</param>
    public static Columns Guess(int count, Func<int, Func<double, bool>, bool> all, string name, Action<string>? notice)
    {
        if (count != AmbiguousCount) return Unambiguous(count);
        var (withoutId, withoutScore) = (Columns.WithoutId(count), Columns.Standard(count));
        var columns = all(1, id => id == -1) ? withoutScore
            : !all(1, double.IsInteger) || (all(5, score => score <= 1) && !all(4, side => side <= 1)) ? withoutId
            : !all(5, score => score <= 100) || all(1, id => id is 0 or 1) ? withoutScore
            : throw new InputException($"{name}: its six columns could be {withoutId} or {withoutScore}; say which with --columns");
        notice?.Invoke($"{name}: its six columns are read as {columns}");
        return columns;
    }

    private static Columns Unambiguous(int count) =>
        count < AmbiguousCount ? Columns.WithoutId(AmbiguousCount - 1) : Columns.Standard(AmbiguousCount + 1);

    private static List<Detection> ReadRows(BoxTable table, Columns columns, List<int> ids)
    {
        var detections = new List<Detection>();
        do
        {
            detections.Add(table.Detection(columns));
            ids.Add(table.IdIfAny(columns));
        }
        while (table.Read());
        return detections;
    }

    private static List<Detection> ReadSixColumns(BoxTable table, Action<string>? notice)
    {
        var (all, rows) = (Columns.WithoutId(AmbiguousCount), new List<(int Frame, double[] Values, long Line)>());
        do rows.Add((table.Frame(all), [.. table.Values(all)], table.Line));
        while (table.Read());
        var columns = Guess(AmbiguousCount, (column, holds) => rows.TrueForAll(row => holds(row.Values[column])), table.Name, notice);
        table.Assume(columns, notice);
        return rows.ConvertAll(row => table.ToDetection(columns, row.Frame, row.Values, row.Line));
    }
}
