namespace ApLift.Tracking.Files;

/// <summary>Decides what the columns of a table hold, from its header and its first row.</summary>
internal static class Layout
{
    /// <summary>Without a header, six columns lack either the id or the score.</summary>
    public const int AmbiguousCount = 6;

    /// <summary>The header's columns; null unless it names a frame and a place. The first row tells what vague names mean.</summary>
    public static Columns? FromHeader(Rows rows)
    {
        if (Columns.FromHeader(rows.Header) is not { } named) return null;
        var columns = named;
        var video = Enumerable.Range(0, rows.Count).FirstOrDefault(index => FrameNames.IsVideo(rows.Text(index)), -1);
        if (video >= 0 && !columns.Has(Column.Video)) columns = columns.WithVideoAt(video);
        if (columns.IsCalled(Column.ClassName, "name") && FrameNames.IsImage(rows.Text(columns[Column.ClassName])))
            columns = columns.With(Column.ClassName, "-");
        // Tools that measure regions number them in each frame, and call that their label.
        if (columns.ArePoints && columns.IsCalled(Column.Class, "label") && rows.TryNumber(columns[Column.Class], out _))
            columns = columns.With(Column.Class, "-");
        return columns.Has(columns.Stamp)
            ? columns
            : throw new InputException($"{rows.Name}: its column {named.Title(named.Stamp)} names a video, and no column holds the frame");
    }

    /// <summary>Takes the usual columns for want of a complete header, and refuses them if the header speaks against them.</summary>
    public static Columns Assume(Rows rows, Columns usual, Action<string>? notice = null)
    {
        var names = rows.Header;
        var isTitle = names.Count != rows.Count && 2 * names.Count(ColumnNames.IsKnown) <= names.Count;
        if (!isTitle)
        {
            var fault = $"{rows.Name}: its header does not name a frame and a whole box{ColumnNames.Unknown(names)}";
            if (usual.IsContradictedBy(names))
                throw new InputException($"{fault}; use names such as frame,id,x,y,w,h,score, or for detections give --columns");
            notice?.Invoke($"{fault}, so the columns are read as {usual}; --columns gives another order");
        }
        if (rows.Count is 3 or 4)
            throw rows.Error($"expected {usual}, but the row has {Plural.Of(rows.Count, "value")}; points need a header such as frame,x,y");
        rows.Expect(usual);
        return usual;
    }

    /// <summary>The columns of detections without a header, unless there are six.</summary>
    public static Columns ByCount(int count) =>
        count < AmbiguousCount ? Columns.WithoutId(AmbiguousCount - 1) : Columns.Standard(AmbiguousCount + 1);

    /// <summary>Whether six columns lack the id or the score. The second and the last tell which.</summary>
    public static Columns OfSix(RewoundRows rows, Action<string>? notice)
    {
        var withoutId = Columns.WithoutId(AmbiguousCount);
        var withoutScore = Columns.Standard(AmbiguousCount);
        if (rows.All(1, id => id == -1)) return Announce(withoutScore);
        if (!rows.All(1, double.IsInteger)) return Announce(withoutId);
        if (rows.All(5, score => score <= 1) && !rows.All(4, side => side <= 1)) return Announce(withoutId);
        if (!rows.All(5, score => score <= 100) || rows.All(1, id => id is 0 or 1)) return Announce(withoutScore);
        throw new InputException($"{rows.Name}: its six columns could be {withoutId} or {withoutScore}; say which with --columns");

        Columns Announce(Columns columns)
        {
            notice?.Invoke($"{rows.Name}: its six columns are read as {columns}; --columns gives another order");
            return columns;
        }
    }

    /// <summary>Tells what a header left open, or holds in vain.</summary>
    public static void Explain(Rows rows, Columns columns, Action<string> notice)
    {
        var unknown = ColumnNames.Unknown(rows.Header);
        if (columns.ArePoints && unknown is not "")
            notice($"{rows.Name}: its header names no size{unknown}, so the rows are points; for boxes, name a width and a height");
        if (!columns.ArePoints && unknown is not "" && !columns.Has(Column.Score))
            notice($"{rows.Name}: its header names no score{unknown}; if one is the score, call it score, or give --columns");
        if (columns.HasPlainXy && columns.Has(Column.Width) && columns.Has(Column.Height))
        {
            notice($"{rows.Name}: x and y are read as the top left corner of each box; if they are its centre, give --columns "
                + columns.With(Column.Left, "cx").With(Column.Top, "cy"));
        }
        if (columns.Has(Column.Angle))
        {
            notice($"{rows.Name}: its column {columns.Title(Column.Angle)} is not used, as tracks have no angle; "
                + "to add it to the result of --format csv, join on the column 'row'");
        }
    }
}
