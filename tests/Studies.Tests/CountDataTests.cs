using System.Text;
using DoseGrain.Statistics;

namespace DoseGrain.Studies.Tests;

public sealed class CountDataTests
{
    private static readonly Scenario Counted = Sample.With("response: {type: count, size: 2}").Design;

    [Theory]
    [InlineData("dose,response,exposure\n0,1,0.5\n0,3,1.5\n0,,\n9,0,2\n9,0,2\n9,2,1\n")]
    [InlineData("Dose;Events;Exposure (years)\n0;1;0,5\n0;3;1,5\n0;NA;1\n9;0;2\n9;0;2\n9;2;1\n")]
    [InlineData("id,exposure,dose,count\na,0.5,0,1\nb,1.5,0,3\nc,0,0,0\nd,2,9,0\ne,2,9,0\nf,1,9,2\n")]
    public void Counts_keep_their_exposures_and_groups_have_rates(string text)
    {
        DataFile file = Read(text);

        Assert.Equal([new(0, 1, 0.5, 1), new(0, 3, 1.5, 1), new(9, 2, 1, 1), new(9, 0, 2, 2)], file.Data.Frequencies);
        Assert.Equal([2, 0.4], file.Data.Groups.Select(group => group.Means[0]));
        Assert.Equal(1, file.Pending);
        Assert.Contains("exposure from", file.Reading!.Sentence, StringComparison.Ordinal);
    }

    [Fact]
    public void A_frequency_table_gives_its_patients() => Assert.Equal(
        [new(0, 0, 1, 7), new(0, 1, 1, 4), new(9, 0, 1, 2), new(9, 1, 1, 9)],
        Read("dose,events,n\n0,0,7\n0,1,4\n9,0,2\n9,1,9\n").Data.Frequencies);

    [Fact]
    public void A_column_that_may_be_the_exposure_is_used_only_when_named()
    {
        const string text = "dose,response,followup\n0,1,0.5\n0,1,1.2\n0,4,1\n9,0,2\n9,5,0.7\n";

        Assert.Contains("--exposure-column followup", Read(text).Warnings.Single(), StringComparison.Ordinal);
        Assert.Equal(0.5, Read(text, new DataOptions { ExposureColumn = "followup" }).Data.Frequencies![0].Exposure);
    }

    [Theory]
    [InlineData("dose,response\n0,1\n0,2.5\n", "'2.5' is not a count")]
    [InlineData("dose,response\n0,1\n0,-1\n", "'-1' is not a count")]
    [InlineData("dose,response,exposure\n0,1,1\n0,2,\n", "has no exposure")]
    [InlineData("dose,response,exposure\n0,1,1\n0,2,0\n", "cannot be the exposure")]
    [InlineData("dose,response,exposure\n0,1,1\n0,2,-0.3\n", "not its logarithm")]
    [InlineData("dose,n,events\n0,50,61\n5,50,40\n9,48,22\n", "one row for each patient")]
    [InlineData("dose,n,mean,sd\n0,50,1.2,1\n5,50,0.8,1\n9,48,0.5,1\n", "one row per patient")]
    public void What_is_no_patients_count_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<DataFileException>(() => Read(text)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("response: {type: count, size: 0}", "response.size")]
    [InlineData("response: {type: count}\nmodel: {type: emax, e0: 40, emax: -20, ed50: 25}", "model")]
    public void A_study_without_a_meaning_is_refused(string change, string key) =>
        Assert.Equal(key, Sample.Fault(change).Key);

    private static DataFile Read(string text, DataOptions? options = null) =>
        DataFile.Parse(Encoding.UTF8.GetBytes(text), "data.csv", Counted, options);
}
