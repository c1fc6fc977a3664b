using System.Globalization;
using System.Text;

namespace ApLift.Tests;

/// <summary>
/// A made-up video: people cross a street and pass behind each other and a kiosk, and a detector jitters, misses and imagines them.
/// data/sample-sequence is <c>new Street()</c>.
/// </summary>
internal sealed class Street
{
    public const int Rate = 25;
    public const int LookSize = 16;

    private const int Width = 960;
    private const double KioskLeft = 440, KioskRight = 500;
    private readonly Random random;

    public Street(int frames = 200, int people = 14, int seed = 1)
    {
        random = new(seed);
        var walkers = Enumerable.Range(1, people).Select(id => NewWalker(id, frames)).ToList();
        for (var frame = 1; frame <= frames; frame++)
        {
            var present = walkers.Select(walker => walker.At(frame)).Where(row => row.Left > 0 && row.Left + row.Width < Width).ToList();
            Truth.AddRange(present);
            foreach (var row in present)
            {
                var hidden = present.Where(other => other.Height > row.Height)
                    .Select(other => Hidden(row, other.Left, other.Left + other.Width)).Append(Hidden(row, KioskLeft, KioskRight)).Max();
                if (hidden < 0.7 && random.NextDouble() > 0.04) Detect(row, 0.97 - (0.5 * hidden), walkers[row.Id - 1].Look);
            }
            if (random.NextDouble() < 0.15) Detect(new(frame, -1, Between(0, 900), Between(150, 300), 45, 110), 0.4, NewLook());
        }
    }

    public List<Row> Truth { get; } = [];

    public List<Row> Detections { get; } = [];

    /// <summary>A vector for each detection, one after another.</summary>
    public List<float> Looks { get; } = [];

    public string DetectionsText =>
        Lines(Detections, row => $"{row.Frame},-1,{row.Left},{row.Top},{row.Width},{row.Height},{row.Score},-1,-1,-1");

    public string TruthText => Lines(Truth, row => $"{row.Frame},{row.Id},{row.Left},{row.Top},{row.Width},{row.Height},1,1,1");

    /// <summary>A NumPy file, version 1.</summary>
    public static byte[] Npy(string type, string shape, IEnumerable<byte> data, bool isFortran = false)
    {
        var header = $"{{'descr': '{type}', 'fortran_order': {isFortran}, 'shape': ({shape}), }}".PadRight(117) + '\n';
        return [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header), .. data];
    }

    /// <summary>Writes a MOTChallenge folder, and returns it.</summary>
    public string Write(string folder)
    {
        File.WriteAllText(Place("det", "det.txt"), DetectionsText);
        File.WriteAllText(Place("gt", "gt.txt"), TruthText);
        File.WriteAllBytes(Place("det", "embeddings.npy"),
            Npy("<f2", $"{Detections.Count}, {LookSize}", Looks.SelectMany(x => BitConverter.GetBytes((Half)x))));
        File.WriteAllText(Place("", "seqinfo.ini"),
            $"[Sequence]\nname=street\nframeRate={Rate}\nseqLength={Truth[^1].Frame}\nimWidth={Width}\nimHeight=540\n");
        return folder;

        string Place(string inner, string name) => Path.Combine(Directory.CreateDirectory(Path.Combine(folder, inner)).FullName, name);
    }

    private static string Lines(List<Row> rows, Func<Row, FormattableString> format) =>
        string.Concat(rows.Select(row => format(row).ToString(CultureInfo.InvariantCulture) + '\n'));

    private static double Hidden(Row row, double left, double right) =>
        Math.Max(0, Math.Min(row.Left + row.Width, right) - Math.Max(row.Left, left)) / row.Width;

    private Walker NewWalker(int id, int frames) =>
        new(id, Between(1, frames), Between(100, Width - 100), Between(280, 500), (id % 2 == 0 ? 1 : -1) * Between(0.5, 0.9),
            Between(-6, 6), NewLook());

    private double[] NewLook() => [.. Enumerable.Range(0, LookSize).Select(_ => Between(-1, 1))];

    private void Detect(Row row, double score, double[] look)
    {
        Detections.Add(new(row.Frame, row.Id, Jittered(row.Left), Jittered(row.Top), Jittered(row.Width), Jittered(row.Height),
            Math.Round(score - Between(0, 0.1), 2)));
        Looks.AddRange(look.Select(value => (float)(value + Between(-0.6, 0.6))));

        double Jittered(double value) => Math.Round(value + (row.Height * (Between(-0.02, 0.02) + Between(-0.02, 0.02))), 1);
    }

    private double Between(double least, double most) => least + ((most - least) * random.NextDouble());

    internal sealed record Row(int Frame, int Id, double Left, double Top, double Width, double Height, double Score = 1);

    /// <summary>Is at (X, Feet) in frame When, and walks Pace of its own heights a second. Nearer people are taller.</summary>
    private sealed record Walker(int Id, double When, double X, double Feet, double Pace, double Drift, double[] Look)
    {
        public Row At(int frame)
        {
            var seconds = (frame - When) / Rate;
            var feet = Feet + (Drift * seconds);
            var (height, x) = (0.5 * (feet - 100), X + (Pace * 0.5 * (Feet - 100) * seconds));
            return new(frame, Id, Math.Round(x - (0.2 * height), 1), Math.Round(feet - height, 1), Math.Round(0.4 * height, 1),
                Math.Round(height, 1));
        }
    }
}
