using System.IO.Hashing;
using ApLift.Tests;
using static ApLift.Formats.Tests.Instances;

namespace ApLift.Formats.Tests;

/// <summary>An instance that does not fit the memory limit must be the same problem as one that does.</summary>
public class StreamingTests
{
    private static readonly SolverOptions Tight = new() { MemoryLimit = 1 << 20 };

    [TestCase(1, false)]
    [TestCase(2, true)]
    public void StoredPairsGiveTheSameEdgesInEveryRange(int seed, bool isScrambled)
    {
        using var scratch = new ScratchFolder();
        var random = new Random(seed);
        new Walkers(People: 30, Frames: 400, Seed: seed).WriteTo(scratch.Root);
        if (isScrambled)
        {
            Scramble(scratch, random);
            File.AppendAllText(scratch["params.ini"], "USE_ADAPTIVE_THRESHOLDS=1\nNEGATIVE_THRESHOLD_LIFTED=0.2\nDENSE_TIMEGAP_LIFTED=3\n");
        }
        AssertSameWhenStored(scratch.Root, scratch, random);
    }

    [Test]
    public void AStoredLdpFileGivesTheSameEdgesInEveryRange()
    {
        using var scratch = new ScratchFolder();
        var random = new Random(3);
        new Walkers(People: 12, Frames: 150).WriteTo(scratch.Root);
        Scramble(scratch, random);
        LdpWriter.Write(InstanceReader.Read(scratch.Root), scratch["problem.ldp"]);
        ShuffleBelow(1, scratch["problem.ldp"], random);
        AssertSameWhenStored(scratch["problem.ldp"], scratch, random);
    }

    [Test]
    public void ARepeatedPairIsFoundBeforeSolving()
    {
        using var scratch = new ScratchFolder();
        new Walkers(People: 20, Frames: 200).WriteTo(scratch.Root);
        var lines = File.ReadAllLines(scratch["problemDesc"]);
        File.AppendAllLines(scratch["problemDesc"], [lines[999]]);
        var fault = Assert.Throws<InputException>(() => InstanceReader.Read(scratch.Root, Tight));
        Assert.That(fault.Message, Does.Contain($":{lines.Length + 1}:").And.EndWith("is given twice, first on line 1000"));
    }

    [Test]
    public void ReadingCanBeCancelled() => Assert.That(
        () => InstanceReader.Read(Path.Combine(Folders.Repository, "data", "sample-instance"), null, new(canceled: true)),
        Throws.InstanceOf<OperationCanceledException>());

    private static void AssertSameWhenStored(string path, ScratchFolder scratch, Random random)
    {
        var (whole, stored) = ((Problem)InstanceReader.Read(path), InstanceReader.Read(path, Tight));
        Assert.That(stored, Is.InstanceOf<StoredProblem>());
        Assert.That(stored.LongestGap, Is.EqualTo(whole.LongestGap));
        Assert.That(stored.ResidentBytes, Is.LessThan(whole.ResidentBytes / 4));
        Assert.That(Identity(stored.Load(0, stored.NodeCount, default)), Is.EqualTo(Identity(whole)));
        for (var trial = 0; trial < 20; trial++)
        {
            var frame = random.Next(whole.Nodes.Frame[^1]);
            var (first, end) = (whole.Nodes.FirstFrom(frame), whole.Nodes.FirstFrom(frame + random.Next(1, 40)));
            Assert.That(Identity(stored.Load(first, end, default)), Is.EqualTo(Identity(whole.Load(first, end, default))));
            Assert.That(
                stored.EstimateEdges(first, end),
                Is.InRange(whole.EstimateEdges(first, end), 1.1 * whole.EstimateEdges(first, end)));
        }

        var paths = RandomPaths(whole, random);
        Assert.That(PathsFile.Price(stored, scratch.Write("paths", PathsText(paths))), Is.EqualTo(whole.Price(paths)).Within(1e-6));
        Array.Reverse(paths[0]);
        AssertRefused(() => PathsFile.Price(stored, scratch.Write("paths", PathsText(paths))), "is no base edge");
    }

    private static ulong Identity(ProblemSource problem)
    {
        var hash = new XxHash3();
        problem.Identify(hash);
        return hash.GetCurrentHashAsUInt64();
    }

    /// <summary>Gives the nodes random numbers, and the pairs a random order.</summary>
    private static void Scramble(ScratchFolder scratch, Random random)
    {
        var numbers = Enumerable.Range(0, File.ReadLines(scratch["problemDesc_frames"]).Count()).ToArray();
        random.Shuffle(numbers);
        foreach (var name in new[] { "problemDesc", "problemDesc_frames" })
        {
            File.WriteAllLines(scratch[name], File.ReadAllLines(scratch[name]).Select(line => line.Split(',') switch
            {
                [_, _, ..] fields =>
                    string.Join(',', fields[..^1].Select(node => $"{numbers[int.Parse(node, provider: null)]}").Append(fields[^1])),
                _ => line,
            }));
        }
        ShuffleBelow(2, scratch["problemDesc"], random);
    }

    private static void ShuffleBelow(int line, string path, Random random)
    {
        var lines = File.ReadAllLines(path);
        random.Shuffle(lines.AsSpan(line));
        File.WriteAllLines(path, lines);
    }
}
