using System.Text;
using DoseGrain.Statistics;
using DoseGrain.Tests.Support;
using MathNet.Numerics.Distributions;
using Xunit.Abstractions;

namespace DoseGrain.Studies.Tests;

/// <summary>
/// Properly randomised trials, written as ADaM data sets, are read without a refusal and seldom a warning.
/// </summary>
public sealed class NeedlessWarningTests(ITestOutputHelper output)
{
    private const string Header =
        "STUDYID,USUBJID,SUBJID,SITEID,REGION1,AGE,AGEGR1,SEX,RACE,WEIGHTBL,SMOKER,TRTP,TRTPN,"
        + "TRT01A,TRTSDT,TRTDURD,EOSSTT,FASFL,PARAMCD,AVISIT,ADY,BASE,AVAL,CHG,PCHG,CRIT1FL,PRIOREX,NEX,ASEQ";

    private static readonly int[] Doses = [0, 10, 30, 100, 200];

    private static readonly Study[] Studies =
    [
        StudyOf("{sd: 5}", "response: CHG"),
        StudyOf("{sd: 5}", "response: AVAL"),
        StudyOf("{type: binary}", "response: CRIT1FL"),
        StudyOf("{type: count, size: 2}", "response: NEX, exposure: TRTDURD"),
    ];

    /// <summary>docs/validation.md quotes the number.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void At_most_one_file_in_a_hundred_gets_a_warning()
    {
        int files = Effort.Scale(quick: 200, full: 1000);
        string[] warnings =
        [
            .. Enumerable.Range(0, files).Select(seed => Read(new Random(seed), Studies[seed % Studies.Length]))
                .Where(file => file.Warnings.Count > 0).Select(file => file.Warnings[0]),
        ];

        output.WriteLine($"{warnings.Length} of {files} files got a warning.\n{string.Join('\n', warnings)}");
        Assert.InRange(warnings.Length, 0, files / 100);
    }

    private static Study StudyOf(string response, string columns) => Sample.With(
        "doses: {levels: [0, 10, 30, 100, 200]}",
        "model: {type: linear, e0: -1, slope: 0.002}",
        $"response: {response}",
        $"data: {{dose: TRTP, {columns}}}");

    /// <summary>
    /// 30 to 400 patients in 3 to 5 arms, by blocks or by simple randomisation, half of the files sorted by arm. The
    /// drug moves the analysed endpoint in all its forms, by up to 1.2 SD or a rate ratio of 0.4, and nothing else.
    /// </summary>
    private static DataFile Read(Random random, Study study)
    {
        int[] block = [.. Enumerable.Range(0, random.Next(3, 6)), .. new int[random.Next(2)]];
        (int size, int sites, bool blocked) = (random.Next(30, 401), random.Next(2, 40), random.Next(2) == 0);
        (double effect, bool sorted) = (6 * random.NextDouble(), random.Next(2) == 0);
        var patients = new List<(int Arm, string Line)>();
        for (int i = 0; i < size; i++)
        {
            if (!blocked || i % block.Length == 0)
            {
                random.Shuffle(block);
            }

            int arm = block[i % block.Length];
            int site = 101 + (int)(sites * Math.Pow(random.NextDouble(), 2));
            double own = effect * Doses[arm] / (Doses[arm] + 20);
            (double shift, double rateRatio) =
                study.Design.Response is CountResponse ? (0, Math.Exp(-own / 6)) : (own, 1.0);
            patients.Add((arm, Patient(random, i, arm, site, shift, rateRatio)));
        }

        IEnumerable<string> rows = patients.OrderBy(p => sorted ? p.Arm : 0).Select((p, i) => $"{p.Line},{i + 1}");
        return DataFile.Parse(Encoding.UTF8.GetBytes(string.Join('\n', rows.Prepend(Header))), "adeff.csv", study);
    }

    private static string Patient(Random random, int number, int arm, int site, double shift, double rateRatio)
    {
        string Pick(params string[] levels) => levels[(int)(levels.Length * Math.Pow(random.NextDouble(), 4))];
        int age = random.Next(18, 85);
        double baseline = Math.Round(Normal.Sample(random, 50, 7), 1);
        double change = Math.Round(Normal.Sample(random, -3 - shift - (0.3 * (baseline - 50)), 4.5), 1);
        double percent = 100 * change / baseline;
        double frailty = Gamma.Sample(random, 2, 2);
        bool completes = random.NextDouble() < 0.85;
        int days = completes ? random.Next(165, 173) : random.Next(10, 165);
        string label = arm == 0 ? "Placebo" : $"Drug {Doses[arm]} mg";
        return InventedTrial.Line(
        [
            "AB-123", $"AB-123-{site}-{number + 1001}", (10_000 * site) + number, site, site % 3 == 0 ? "NA" : "EU",
            age, age < 65 ? "<65" : ">=65", random.Next(2) == 0 ? "F" : "M",
            Pick("WHITE", "BLACK", "ASIAN", "OTHER", "MULTIPLE"), Math.Round(Normal.Sample(random, 78, 14), 1),
            Pick("0", "1"), label, arm + 1, label, 23_000 + (2 * number), days,
            completes ? "COMPLETED" : "DISCONTINUED", "Y", "SCORE", "Week 24", random.Next(162, 176), baseline,
            Math.Round(baseline + change, 1), change, Math.Round(percent, 1), percent <= -10 ? "Y" : "N",
            Poisson.Sample(random, 2 * frailty), Poisson.Sample(random, frailty * days / 80 * rateRatio),
        ]);
    }
}
