using IdkS.Cli.Scoring;

namespace IdkS.Cli.Tests.Scoring;

public class ScoreCsvTests
{
    [Theory]
    [InlineData("温度", "温度")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+1", "'+1")]
    [InlineData("-1", "'-1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("=A(\"x\",1)", "\"'=A(\"\"x\"\",1)\"")]
    [InlineData("a\r\n=b", @"a\u000d\u000a=b")]
    [InlineData("\u001b[2J", @"\u001b[2J")]
    [InlineData("a\u202Eb", @"a\u202eb")]
    public void Users_text_stays_text(string name, string cell)
    {
        var output = new StringWriter();

        new ScoreCsv(output, hasStreams: true, hasTimes: false)
            .Write(7, name, null, 0.25, -1.5, new(0.5, 7, [new(name, 1, 0, 1)]), muted: false, incident: 3);

        Assert.Equal($"7,0.25,-1.5,1,0.5,{cell},{cell},value,1,0,3\n", output.ToString());
    }
}
