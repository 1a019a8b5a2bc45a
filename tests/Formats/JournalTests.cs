using Vbn.Formats.Files;

namespace Vbn.Tests;

public class JournalTests : Sandbox
{
    private static readonly string[] Records = ["one", "zwölf\nlines", "three"];

    [Fact]
    public void CutAtAnyByteItCarriesOnToTheSameBytes()
    {
        var journal = new Journal<string>(At("journal"));
        journal.Append(Records);
        byte[] whole = File.ReadAllBytes(At("journal"));
        for (int length = 0; length <= whole.Length; length++)
        {
            File.WriteAllBytes(At("journal"), whole[..length]);
            int kept = whole.AsSpan(0, length).Count((byte)'\n');
            Assert.Equal(Records[..kept], journal.Read());
            journal.Append(Records[kept..]);
            Assert.Equal(whole, File.ReadAllBytes(At("journal")));
        }
    }

    [Fact]
    public void ItsEndIsFoundPastLinesLongerThanItsBuffer()
    {
        string[] records = ["one", new('x', 300_000), new('y', 70_000), "last"];
        var journal = new Journal<string>(At("journal"));
        journal.Append(records);
        long wholeBytes = new FileInfo(At("journal")).Length;
        File.AppendAllText(At("journal"), "torn");
        Assert.Equal(records, journal.Read());
        Assert.Equal(new(4, wholeBytes, "last"), journal.End());
    }

    [Fact]
    public void AnAlteredLineEndsIt()
    {
        var journal = new Journal<string>(At("journal"));
        journal.Append(Records);
        Write("journal", File.ReadAllText(At("journal")).Replace("lines", "limes"));
        Assert.Equal(["one"], journal.Read());
    }

    [Fact]
    public void AnUnfinishedFileLeavesTheOldOne()
    {
        AtomicFile.Write(At("file"), "old");
        using (var file = new AtomicFile(At("file")))
        {
            file.Stream.Write("new"u8);
        }

        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(At("")))));
    }
}
