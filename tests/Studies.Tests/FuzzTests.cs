using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using DoseGrain.Statistics;
using DoseGrain.Tests.Support;

namespace DoseGrain.Studies.Tests;

/// <summary>Seeded damage to good input. DOSEGRAIN_FUZZ=50 runs fifty times as many cases.</summary>
public sealed partial class FuzzTests
{
    private static readonly string[] Words =
    [
        "", " ", "\n", "\t", ",", ";", ":", ": ", "- ", "\"", "'", "[", "]", "{", "}", "[]", "{}", "&a ", "*a", "<<: ",
        "!!", "? ", "|", "#", "%", "\\", "\0", "\uFEFF", "\uD800", "µ", "null", "NA", ".", "inf", "-inf", ".nan",
        "0", "-1", "1", "2", "0.5", "1e308", "1e-320", "1e30", "1e-30", "99999999999", "1,234", "10 mg", "Placebo",
        "type", "fixed", "emax", "multi", "ed50", "e0", "doses", "dose", "n", "model", "d", "t", "compound", "binary",
        "weights", "x",
    ];

    private static readonly Scenario Plain = Sample.With().Design;

    [Fact]
    [Trait("Category", "Slow")]
    public void A_damaged_study_is_refused_or_resolves_to_itself() => Fuzz(1500, random =>
    {
        string text = Comment().Replace(Pick(random, Examples.All).Text, "");
        return (Damaged(random, random.Next(3) == 0 ? Study.Parse(text, "study").ResolvedJson : text), Check);

        static void Check(string text)
        {
            string resolved = Study.Parse(Encoding.UTF8.GetBytes(text), "study.yaml").ResolvedJson;
            Assert.Null(Record.Exception(() => Assert.Equal(resolved, Study.Parse(resolved, "s.json").ResolvedJson)));
        }
    });

    [Fact]
    public void A_random_formula_has_the_value_of_its_tree() => Fuzz(1000, random =>
    {
        (string formula, double value) = Formula(random, 4);
        return ($"a + b * x + {formula}", Check);

        void Check(string text)
        {
            Model model = Model.Formula(text, new Dictionary<string, double> { ["a"] = 0.5, ["b"] = 1.5 });
            Assert.Equal(3.5 + value, model.Mean(2), 1e-9 * (1 + Math.Abs(value)));
        }
    });

    [Fact]
    public void A_damaged_formula_is_refused_or_has_a_value_at_every_dose() => Fuzz(1000, random =>
    {
        string formula = $"a + b * x + {Formula(random, 3).Text}";
        string[] words = ["(", ")", "^", "/", "-", "*", "log", "sqrt(", "exp(", "pi", "a", "x", .. Words];
        return (Damaged(random, formula, words), Check);

        static void Check(string text)
        {
            string mean = System.Text.Json.JsonSerializer.Serialize(text);
            Model model =
                Sample.With($"model: {{type: formula, mean: {mean}, parameters: {{a: 0.5, b: 1.5}}}}").Design.Model;
            Assert.All([0, 75, 150], dose => Assert.True(double.IsFinite(model.Mean(dose))));
        }
    });

    [Fact]
    public void Damaged_data_are_refused_or_account_for_every_row() => Fuzz(4000, random =>
    {
        IEnumerable<string> rows = Enumerable.Range(0, 8).Select(i => $"{i / 2 * 10},{random.Next(9)}.5,site");
        return (Damaged(random, $"dose,response,note\n{string.Join('\n', rows)}\n"), Check);

        static void Check(string text)
        {
            DataFile file = DataFile.Parse(Encoding.UTF8.GetBytes(text), "data.csv", Plain);
            int rows = text.Split('\n').Count(line => line.Any(char.IsAsciiLetterOrDigit)) - 1;
            Assert.True(file.Enrolled >= rows || file.Warnings.Count > 0);
            Assert.True(double.IsFinite(file.Data.Scatter[0]));
        }
    });

    [Fact]
    public void A_damaged_workbook_is_refused_or_read()
    {
        byte[] good = WorkbookTests.Workbook();
        Fuzz(300, random =>
        {
            byte[] bytes = [.. good];
            bytes[random.Next(good.Length)] ^= (byte)random.Next(1, 256);
            return (Convert.ToBase64String(bytes), Check);
        });

        void Check(string text) =>
            DataFileTests.AssertClean(DataFile.Parse(Convert.FromBase64String(text), "data.xlsx", Plain));
    }

    /// <summary>Each input must be refused with a message, or pass its check; and some must pass.</summary>
    private static void Fuzz(int cases, Func<Random, (string Input, Action<string> Check)> make)
    {
        cases = Effort.Scale(quick: cases / 3, full: cases)
            * int.Parse(Environment.GetEnvironmentVariable("DOSEGRAIN_FUZZ") ?? "1", CultureInfo.InvariantCulture);
        var faults = new List<string>();
        int passed = 0;
        for (int seed = 0; seed < cases && faults.Count < 5; seed++)
        {
            (string input, Action<string> check) = make(new Random(seed));
            Exception? failure = Record.Exception(() => check(input));
            passed += failure is null ? 1 : 0;
            if (failure is not (null or InputException))
            {
                faults.Add($"Seed {seed}:\n{input}\n{failure}");
            }
        }

        Assert.True(faults.Count == 0, string.Join("\n\n", faults));
        Assert.InRange(passed, cases / 50, cases);
    }

    private static string Damaged(Random random, string text, string[]? words = null)
    {
        List<string> tokens = [.. Token().Matches(text).Select(match => match.Value)];
        for (int changes = random.Next(1, 4); changes > 0; changes--)
        {
            int place = random.Next(tokens.Count);
            string other = random.Next(3) == 0 ? Pick(random, tokens) : Pick(random, words ?? Words);
            tokens[place] = random.Next(3) == 0 ? other + tokens[place] : other;
        }

        return string.Concat(tokens);
    }

    /// <summary>A formula that is finite everywhere, with its value at x = 2, a = 0.5 and b = 1.5.</summary>
    private static (string Text, double Value) Formula(Random random, int depth)
    {
        if (depth == 0)
        {
            return Pick(random, [("x", 2.0), ("a", 0.5), ("b", 1.5), ("pi", Math.PI), ("2.5e-1", 0.25), ("3", 3)]);
        }

        (string f, double u) = Formula(random, depth - 1);
        (string g, double v) = Formula(random, random.Next(depth));
        return Pick(
            random,
            [
                ($"({f} + {g})", u + v),
                ($"({f}-{g} - 1)", u - v - 1),
                ($"({f} * -{g})", u * -v),
                ($"({f} / (1 + {g}^2) / 2)", u / (1 + (v * v)) / 2),
                ($"(-{f}^2)", -(u * u)),
                ($"(2^sin({f})^2)", Math.Pow(2, Math.Pow(Math.Sin(u), 2))),
                ($"exp(cos({f}))", Math.Exp(Math.Cos(u))),
                ($"log(sqrt(1 + {f}*{f}))", Math.Log(Math.Sqrt(1 + (u * u)))),
                ($"(pnorm({f}) + pnorm(-{f}))", 1),
            ]);
    }

    private static T Pick<T>(Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];

    [GeneratedRegex(@"[\w.-]+|\W")]
    private static partial Regex Token();

    [GeneratedRegex("(?m)^#.*\n")]
    private static partial Regex Comment();
}
