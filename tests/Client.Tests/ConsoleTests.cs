using System.Text;
using DoseGrain.Tests.Support;

namespace DoseGrain.Client.Tests;

public sealed class ConsoleTests
{
    [Theory]
    [InlineData("fit")]
    [InlineData("interim")]
    [Trait("Category", "Slow")]
    public async Task An_analysis_that_takes_long_says_that_it_is_at_work(string command)
    {
        using var folder = new TempFolder();
        string study = folder.Write("study.yaml", """
            doses: {levels: [0, 1]}
            model: {type: linear, e0: 0, slope: 1}
            criterion: {type: d}
            """);

        // Reading a pipe that nobody writes to takes as long as any analysis.
        string data = folder.PathOf("data.csv");
        _ = (await ChildProcess.RunAsync(new("mkfifo", [data]))).Succeeded();
        using ChildProcess analysis = Cli.Start(command, study, data);

        await analysis.SaysAsync("Analysing the data, for ");

        Assert.Empty(analysis.Output);
    }

    [Fact]
    public void The_console_gets_its_encoding_back()
    {
        Encoding own = Console.OutputEncoding;
        Console.OutputEncoding = Encoding.Latin1;
        int during;
        using (new Utf8Console())
        {
            during = Console.OutputEncoding.CodePage;
        }

        int after = Console.OutputEncoding.CodePage;
        Console.OutputEncoding = own;

        Assert.Equal((Encoding.UTF8.CodePage, Encoding.Latin1.CodePage), (during, after));
    }
}
