using System.Text;
using Vbn.Core.Time;
using Vbn.Formats.Csv;

namespace Vbn.Tests;

public class CsvTests : Sandbox
{
    private const string Clean = "file,time\nä.png,2027-03-12T00:00:30.816Z\nb.png,2027-03-12T00:02:10Z\n";

    [Theory]
    [InlineData("file,time\r\nä.png,2027-03-12T00:00:30.816Z\r\nb.png,2027-03-12T00:02:10Z")]
    [InlineData("sep=;\nFILE;Time\nä.png;2027-03-12 00:00:30,816\nb.png;2027-03-12 00:02:10\n;\n")]
    [InlineData(
        "Frames of the \"March\" pass\n\n# from the camera\n"
        + "time\tnote\tfile\n2027-03-12T00:02:10Z\tlate\tb.png\n2027-03-12T00:00:30.816Z\t\tä.png\n")]
    [InlineData(
        "\"file\", \"time\",\n \"ä.png\", 2027-03-12T01:00:30.816+01:00 ,\n\n# a gap, of sorts, here\nb.png , 2027-03-12T00:02:47 TAI\n")]
    public void ATableAsPeopleSaveItGivesTheCleanResult(string text) =>
        Assert.Equal(Frames(Encoding.UTF8.GetBytes(Clean)), Frames(Encoding.UTF8.GetBytes(text)));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    public void AnyUnicodeEncodingIsRead(string name, bool isMarked) => Assert.Equal(
        Frames(Encoding.UTF8.GetBytes(Clean)),
        Frames([.. isMarked ? Encoding.GetEncoding(name).GetPreamble() : [], .. Encoding.GetEncoding(name).GetBytes(Clean)]));

    [Theory]
    [InlineData("name,when\na.png,2027-03-12\n", "line 1: no header")]
    [InlineData("file,time\n", "no frames")]
    [InlineData("file,time\n\na.png,03/04/2027\n", "line 3: time: '03/04/2027'")]
    [InlineData("file,time\na.png,\n", "line 2: time is empty")]
    [InlineData("file,time\na.png,2027-03-12T00:00:30,816\n", "line 2: the row has more cells")]
    [InlineData("file,time\na.png,2027-03-12\n./a.png,2027-03-13\n", "line 3: ./a.png is listed twice")]
    [InlineData("file,time,time\na.png,2027-03-12,2027-03-13\n", "time stands twice")]
    [InlineData(Clean, "line 2: file is not in UTF-8")]
    public void ADoubtfulTableIsRefusedWithItsLine(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Frames(Encoding.Latin1.GetBytes(text))).Message);

    [Fact]
    public void TextStaysTextInASpreadsheet() => Assert.Equal(
        "a,b,c,d,e\n'=1+1,'@x,-1.5,\"x;=1\",\"say \"\"a,b\"\"\"\n", CsvOutput.Text("a,b,c,d,e", "=1+1", "@x", -1.5, "x;=1", "say \"a,b\""));

    private (string, string)[] Frames(byte[] content)
    {
        File.WriteAllBytes(At(FrameList.FileName), content);
        return [.. FrameList.Read(At("")).Select(frame => (frame.File, IsoTime.Format(frame.Epoch)))];
    }
}
