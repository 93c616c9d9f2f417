using System.Globalization;
using System.Text;
using DoseGrain.Statistics;

namespace DoseGrain.Studies.Tests;

/// <summary>A trial drawn from a seed, and the means to write it down with columns that do not matter.</summary>
internal sealed class InventedTrial
{
    public static readonly double[] Doses = [0, 10, 25, 50, 150];

    private static readonly Scenario Normal = Sample.With().Design;
    private static readonly Scenario Binary = Sample.With("response: {type: binary}").Design;

    private readonly Random random;

    /// <param name="outcome">From the true mean, between 0 and 1, and a uniform number.</param>
    public InventedTrial(int seed, bool binary, Func<double, double, double> outcome)
    {
        random = new Random(seed);
        Scenario = binary ? Binary : Normal;
        Arms =
        [
            .. Doses.Select(dose => Enumerable.Range(0, random.Next(24, 31))
                .Select(_ => outcome(0.2 + (0.6 * dose / (25 + dose)), random.NextDouble()))
                .ToArray()),
        ];
    }

    public Scenario Scenario { get; }

    /// <summary>The outcomes at each of <see cref="Doses"/>.</summary>
    public double[][] Arms { get; }

    public IEnumerable<(string Id, double Dose, double Outcome)> Patients => Doses.Zip(Arms)
        .SelectMany(arm => arm.Second.Select(outcome => (Dose: arm.First, Outcome: outcome)))
        .Select((patient, i) => ($"S-{i + 101}", patient.Dose, patient.Outcome));

    public IEnumerable<(double Dose, int N, double Mean, double Sd)> Groups => Doses.Zip(Arms, (dose, arm) =>
        (dose, arm.Length, arm.Average(), Math.Sqrt(Squares(arm) / (arm.Length - 1))));

    /// <summary>Rows in a random order, with some columns about the study or the patients in front or behind.</summary>
    public string Write(string header, IEnumerable<object?[]> rows, bool ofPatients = false)
    {
        (string Name, Func<object> Value)[] distractions = ofPatients
            ?
            [
                ("age", () => random.Next(18, 80)), ("sex", () => Pick("F", "M")), ("site", () => random.Next(1, 5)),
                ("weight", () => random.Next(50, 110)), ("best", () => Pick("CR", "PR", "SD", "PD")),
                ("surgery", () => Pick("Total", "Partial")), ("stage", () => Pick("I", "II", "3")),
                ("baseline", () => Math.Round(random.NextDouble(), 2)), ("enrolled", () => random.Next(1, 30)),
            ]
            :
            [
                ("study", () => "AB-123"), ("unit", () => "points"), ("note", () => Pick("checked", "")),
                ("year", () => 2020),
            ];
        random.Shuffle(distractions);
        var (before, after) = (distractions[..random.Next(3)], distractions[2..random.Next(2, distractions.Length)]);
        string[] lines =
        [
            .. rows.Select(row => Line([.. before.Select(d => d.Value()), .. row, .. after.Select(d => d.Value())])),
        ];
        random.Shuffle(lines);
        string names = Line([.. before.Select(d => d.Name), header, .. after.Select(d => d.Name)]);
        return string.Join('\n', lines.Prepend(names));
    }

    public static string Line(IEnumerable<object?> cells) =>
        string.Join(',', cells.Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture)));

    public DataFile Read(string text, DataOptions options) =>
        DataFile.Parse(Encoding.UTF8.GetBytes(text), "data.csv", Scenario, options);

    /// <summary>The sufficient statistics decide the fit, so the same statistics are the same fit.</summary>
    public void AssertSame(TrialData data)
    {
        Assert.Equal(Groups.Select(g => (g.Dose, g.N, g.N)), data.Groups.Select(g => (g.Dose, g.Enrolled, g.Observed)));
        Assert.All(Groups.Zip(data.Groups), pair => Assert.Equal(pair.First.Mean, pair.Second.Means[0], 1e-12));
        if (Scenario.Response is NormalResponse)
        {
            Assert.Equal(1, data.Scatter[0] / Arms.Sum(Squares), 1e-7);
        }
    }

    private static double Squares(double[] arm)
    {
        double mean = arm.Average();
        return arm.Sum(y => (y - mean) * (y - mean));
    }

    private string Pick(params string[] words) => words[random.Next(words.Length)];
}
