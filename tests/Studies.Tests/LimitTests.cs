using DoseGrain.Statistics;

namespace DoseGrain.Studies.Tests;

public sealed class LimitTests
{
    private static readonly Dictionary<string, Func<string>> TooLarge = new()
    {
        ["file"] = () => "# " + new string('x', StudyLimits.FileBytes),
        ["nesting"] = () => "name: " + new string('[', 100_000),
        ["aliases"] = () => "a0: &a0 [x, x]\n" + Join(25, i => $"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]", "\n"),
        ["name"] = () => "name: " + new string('x', StudyLimits.NameLength + 1),
        ["formula"] = () => Formula("a" + Join(Limits.FormulaLength, _ => "+x", "")),
        ["brackets"] = () => Formula($"{new string('(', 900)}a*x{new string(')', 900)}"),
        ["parameters"] = () => Formula(Join(41, i => $"a{i}*x^{i}", "+"), Join(41, i => $"a{i}: 1")),
        ["levels"] = () => "doses: {min: 0, max: 150, step: 1e-9}",
        ["stages"] = () => $"stages: [{Join(Limits.Stages + 1, _ => "{patients: 5}")}]",
        ["patients"] = () => "patients: 1e12",
        ["trials"] = () => "patients: 100\nsimulation: {trials: 1e30}",
        ["range"] = () => "vary: {model.e0: {from: 0, to: 1, count: 1e9}}",
        ["scenarios"] = () => $"vary: {{{Join(40, i => $"model.p{i}: {{from: 0, to: 1, count: 100000}}")}}}",
        ["sweep"] = () =>
            $"doses: {{levels: [{Join(5000, i => $"{i}")}]}}\nvary: {{model.e0: {{from: 0, to: 1, count: 1e5}}}}",
    };

    public static TheoryData<string> Names => [.. TooLarge.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Past_a_limit_the_refusal_states_it_and_takes_little_memory(string limit)
    {
        string text = Sample.Text(TooLarge[limit]());
        long before = GC.GetAllocatedBytesForCurrentThread();

        StudyException fault = Assert.Throws<StudyException>(() => Study.Parse(text, "study.yaml"));

        Assert.Matches("(at most|limit of) [0-9]", fault.Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 64 << 20);
    }

    [Theory]
    [InlineData(StudyLimits.DataBytes + 1, 'x', "limit of 64 MB")]
    [InlineData(StudyLimits.DataRows + 1, '\n', "more rows than the limit")]
    [InlineData(StudyLimits.DataRowLength + 1, 'x', "row is past the limit")]
    public void A_data_file_past_a_limit_is_refused(int size, char content, string cause)
    {
        byte[] bytes = [.. Enumerable.Repeat((byte)content, size)];

        Exception fault = Assert.Throws<DataFileException>(() => DataFile.Parse(bytes, "data", Sample.With().Design));

        Assert.Contains(cause, fault.Message, StringComparison.Ordinal);
    }

    private static string Formula(string mean, string parameters = "a: 1") =>
        $"model: {{type: formula, mean: '{mean}', parameters: {{{parameters}}}}}";

    private static string Join(int count, Func<int, string> item, string separator = ", ") =>
        string.Join(separator, Enumerable.Range(0, count).Select(item));
}
