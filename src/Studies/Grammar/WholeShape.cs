using System.Globalization;
using System.Text.Json.Nodes;
using DoseGrain.Statistics;
using DoseGrain.Studies.Syntax;
using static System.FormattableString;

namespace DoseGrain.Studies.Grammar;

/// <summary>A whole number of at most a given size. It may be written as 1e6.</summary>
internal sealed class WholeShape(long largest) : Shape
{
    public override Node Read(Node node, Reading reading)
    {
        double number = NumberShape.Parse(node, "a whole number");
        if (!double.IsInteger(number))
        {
            throw Mismatch(node, "a whole number", "Give a number without a fraction.");
        }

        // A seed may have more digits than a double holds.
        string digits = NumberShape.Digits(((Scalar)node).Text);
        bool fits = decimal.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal exact);
        if (!fits || Math.Abs(exact) > largest)
        {
            throw new InvalidScenarioException(
                "",
                Invariant($"The value {number} is past the limit."),
                Invariant($"Use at most {largest}."));
        }

        return new Scalar(node.Line, ((long)exact).ToString(CultureInfo.InvariantCulture), number);
    }

    public override JsonObject Schema(JsonObject definitions) => new() { ["type"] = "integer", ["maximum"] = largest };
}
