using System.Text;

namespace ApLift.Tracking.Tests;

internal sealed class EvaluatorTests : FileFixture
{
    private const string Walker = "1,1,0,0,10,20,1,1,1\n2,1,0,0,10,20,1,1,1\n";

    [Test]
    public void OneOddClassDoesNotSwitchTheRulesOff()
    {
        var rows = Enumerable.Range(1, 60).Select(frame => $"{frame},1,0,0,10,20,1,1,1\n{frame},2,50,0,10,20,0,7,1\n");
        var truth = string.Concat(rows) + "1,3,90,0,10,20,1,14,1\n";
        var scored = Score(truth, string.Concat(rows));
        Assert.That((scored.Rules, scored.Scores.Mota), Is.EqualTo((Benchmark.Mot17, 100.0)));
        Assert.That(Notices, Has.One.Contains("gt.txt:121: the class '14' is none of").And.One.Contains("MOT17, so its rules are used"));
        AssertRefused(() => Score(truth, Walker, new() { Benchmark = Benchmark.Mot17 }), "gt.txt:121: the class '14'");
    }

    [TestCase("1", "2", "3")]
    [TestCase("person", "car", "traffic light")]
    public void AUsersOwnClassesAllCountAndCanBeScoredApart(string first, string second, string third)
    {
        var truth = Table(first, second, third);
        Assert.That(Score(truth, truth).Scores.Mota, Is.EqualTo(100));
        Assert.That(Notices, Has.One.Contains("all count alike"));
        var scored = Score(truth, Table(first, second, second), new() { PerClass = true });
        Assert.That(scored.Scores.Mota, Is.EqualTo(100));
        var classes = new[] { first, second, third }.Select(name => scored.Classes[name]);
        Assert.That(classes.Select(scores => (scores.FalsePositives, scores.FalseNegatives)), Is.EqualTo(new[] { (0, 0), (1, 0), (0, 1) }));
        AssertRefused(() => Score(truth, "1,1,0,0,9,9,1,-1,-1,-1", new() { PerClass = true }), "has no classes; track with --format csv");

        static string Table(params string[] classes) =>
            "frame,id,left,top,width,height,class\n" + string.Concat(classes.Select((name, i) => $"1,{i},{50 * i},0,9,9,{name}\n"));
    }

    [Test]
    public void BoxesWithoutAnAreaAreFalseAndScoresDoNotMatter()
    {
        var scores = Score(Walker, "1,1,0,0,10,20,nan\n2,1,0,0,10,20,1\n2,2,0,0,0,20,1\n2,3,10,20,-10,-20,1\n").Scores;
        Assert.That((scores.FalsePositives, scores.FalseNegatives), Is.EqualTo((2, 0)));
    }

    [TestCase("0")]
    [TestCase("0.5")]
    public void TruthThatIsAllFlaggedOffScoresZero(string flag)
    {
        var scores = Score(Walker.Replace(",1,1,1", $",{flag},1,1"), Walker).Scores;
        Assert.That((scores.Mota, scores.FalsePositives, scores.FalseNegatives), Is.EqualTo((0.0, 2, 0)));
    }

    [Test]
    public void AFolderMayHoldAnEmptyTruthAndBeNarrowedByASeqmap()
    {
        Scratch.Write("MOT20/train/a/gt/gt.txt", Walker);
        Scratch.Write("MOT20/train/b/gt/gt.txt", "");
        Scratch.Write("out/a.txt", Walker);
        Scratch.Write("out/b.csv", Walker);
        var both = Evaluator.Score(Scratch["MOT20/train"], Scratch["out"]);
        Assert.That(both.Select(sequence => sequence.Rules), Is.All.EqualTo(Benchmark.Mot20));
        Assert.That(Scores.Combine(both.Select(sequence => sequence.Scores)).FalsePositives, Is.EqualTo(2));
        Assert.That(Listed("name\r\na\r\n\r\n"u8.ToArray()).Select(sequence => sequence.Name), Is.EqualTo(new[] { "a" }));
        AssertRefused(() => Listed("name\na\nc\n"u8.ToArray()), "map.txt:3: there is no sequence 'c'");
        Fuzzer.Run("name\na\nb\n"u8.ToArray(), 100, bytes => Assert.That(Listed(bytes), Has.Count.InRange(1, 2)));

        IReadOnlyList<ScoredSequence> Listed(byte[] map)
        {
            File.WriteAllBytes(Scratch["map.txt"], map);
            return Evaluator.Score(Scratch["MOT20/train"], Scratch["out"], new() { Seqmap = Scratch["map.txt"] });
        }
    }

    [Test]
    public void PointsAreRightWithinTheRadius()
    {
        const string Truth = "frame,id,x,y\n1,1,0,0\n2,1,0,0\n3,1,0,0\n";
        const string Result = "frame,id,x,y,row,link_confidence\n1,5,3,4,0,\n2,5,0,0,,\n3,5,3,4.1,1,0.9\n";
        Assert.That(Score(Truth, Result, new() { Radius = 5 }).Scores.Idf1, Is.EqualTo(200.0 / 3).Within(1e-9));
        AssertRefused(() => Score(Truth, Result), "say with --radius");
        AssertRefused(() => Score(Truth, Result, new() { Radius = 0 }), "radius: it must be a positive number");
    }

    [Test]
    public void AResultInPlaceOfTheTruthIsNamed()
    {
        const string Result = "frame,id,left,top,width,height,score,class\n1,1,0,0,9,9,0.9,cat\n2,1,0,0,9,9,1,cat\n";
        Score(Result, Walker);
        Assert.That(Notices, Has.One.Contains("leaves out 1 of 2").And.One.Contains("give the ground truth first"));
        Assert.That(Score(Result.Replace(",1,cat", ",0.8,cat"), Walker).Rules, Is.EqualTo(Benchmark.Mot15));
    }

    [TestCase("#DIV/0!")]
    [TestCase("#N/A")]
    [TestCase("about 1")]
    public void AFaultyFirstFrameIsNeitherACommentNorAnImage(string frame) =>
        AssertRefused(() => Score($"{frame},2,0,0,10,20,1,1,1\n{Walker}", Walker), $"gt.txt:1: the frame '{frame}' is not a number");

    [Test]
    public void TimesHalfASecondApartAreTimes()
    {
        const string Rows = "frame,id,x,y\n0,1,0,0\n0.5,1,0,0\n1,1,0,0\n1.5,1,0,0\n2,1,0,0\n";
        Assert.That(Score(Rows, Rows, new() { Radius = 1 }).Scores.Idf1, Is.EqualTo(100));
    }

    [Test]
    public void AResultOnTimesIsScoredAgainstTruthOnTimes()
    {
        const string Rows = "0.04,1,0,0\n0.08,1,0,0\n";
        Assert.That(Score($"time_s,id,x,y\n0,1,0,0\n{Rows}", $"frame,id,x,y\n{Rows}", new() { Radius = 1 }).Scores.Idf1, Is.EqualTo(80));
        Assert.That(Score($"frame,id,x,y\n{Rows}", $"frame,id,x,y\n{Rows}", new() { Radius = 1 }).Scores.Idf1, Is.EqualTo(100));
        AssertRefused(() => Score(Walker, $"frame,id,x,y\n{Rows}"), "it has times in place of frames");
        AssertRefused(() => Score(Walker, Walker + "2.5,1,0,0,10,20,1,1,1"), "result.txt:3: the frame 2.5 is not a whole number");
    }

    [Test]
    public void WhateverClassesAreReadCanBeScored()
    {
        const string Valid = "time,id,x,y,w,h,class,name\n0.5,1,0,0,9,9,2,car\n0.5,2,50,0,9,9,0,person\n0.6,1,0,0,9,9,2,car\n";
        Fuzzer.Run(Encoding.UTF8.GetBytes(Valid), 300, bytes =>
        {
            var text = Encoding.UTF8.GetString(bytes);
            Assert.That(Score(text, text, new() { PerClass = true }).Scores.Hota, Is.InRange(0, 100));
        });
    }

    private ScoredSequence Score(string truth, string result, ScoringOptions? options = null) => Evaluator.Score(
        Scratch.Write("gt.txt", truth), Scratch.Write("result.txt", result), (options ?? new()) with { Notice = Notices.Add })[0];
}
