using System.Globalization;
using Pidgin;
using static Pidgin.Parser;

namespace DoseGrain.Statistics;

/// <summary>
/// Reads arithmetic with R's precedence: ^ binds tightest and to the right, then signs, * and /, + and −.
/// </summary>
internal static class FormulaParser
{
    private const int MostPowers = 100;

    private static readonly Parser<char, Term> Whole = Grammar();

    public static Term Parse(string text)
    {
        Require.AtMost("", text.Length, Limits.FormulaLength, "characters in the formula");

        // The parser recurses at each bracket and power, so both are counted first.
        int depth = 0;
        foreach (char character in text)
        {
            depth += character switch { '(' => 1, ')' => -1, _ => 0 };
            Require.AtMost("", depth, Limits.FormulaNesting, "brackets inside each other");
        }

        string plain = text.Replace('−', '-').Replace("**", "^ ", StringComparison.Ordinal);
        Require.AtMost("", plain.Count('^'), MostPowers, "powers in the formula");
        Result<char, Term> result = Whole.Parse(plain);
        if (result.Success)
        {
            return result.Value;
        }

        int at = Math.Min((int)result.Error!.ErrorOffset, text.Length);
        throw new InvalidScenarioException(
            "",
            at == text.Length
                ? "The formula ends too early."
                : Invariant($"The formula cannot be read at character {at + 1}, '{text[at]}'."),
            "Use numbers, x, the parameters, + - * / ^, brackets and functions, with a * in every product.");
    }

    private static Parser<char, Term> Grammar()
    {
        Parser<char, Term>? sum = null;
        Parser<char, Term>? signed = null;
        Parser<char, Term> bracketed = Rec(() => sum!).Between(Symbol('('), Symbol(')'));
        Parser<char, string> name = Map(
            (first, rest) => first + rest,
            Letter,
            Parser<char>.Token(character => char.IsLetterOrDigit(character) || character is '_' or '.').ManyString());
        Parser<char, Term> named = Map(
            Term (word, argument) => new NameTerm(word, argument.GetValueOrDefault()),
            name.Before(SkipWhitespaces),
            bracketed.Optional());
        Parser<char, Term> power = Map(
            (root, exponent) => exponent.HasValue ? new BinaryTerm(Operation.Power, root, exponent.Value) : root,
            OneOf(Number(), named, bracketed),
            Symbol('^').Then(Rec(() => signed!)).Optional());
        signed = Map(
            (signs, term) => signs.Count('-') % 2 == 0
                ? term
                : new BinaryTerm(Operation.Multiply, new NumberTerm(-1), term),
            Symbol('-').Or(Symbol('+')).ManyString(),
            power);
        Parser<char, Term> product =
            Chain(signed, Symbol('*').ThenReturn(Operation.Multiply).Or(Symbol('/').ThenReturn(Operation.Divide)));
        sum = Chain(product, Symbol('+').ThenReturn(Operation.Add).Or(Symbol('-').ThenReturn(Operation.Subtract)));
        return sum.Between(SkipWhitespaces, Parser<char>.End);
    }

    private static Parser<char, char> Symbol(char symbol) => Char(symbol).Before(SkipWhitespaces);

    private static Parser<char, Term> Number()
    {
        Parser<char, string> digits = Parser<char>.Token(char.IsAsciiDigit).AtLeastOnceString();
        Parser<char, string> mantissa = OneOf(
            Map(
                (whole, fraction) => $"{whole}.{fraction.GetValueOrDefault("")}",
                digits,
                Char('.').Then(Parser<char>.Token(char.IsAsciiDigit).ManyString()).Optional()),
            Char('.').Then(digits).Select(fraction => $".{fraction}"));
        Parser<char, string> exponent =
            Map(
                (_, sign, power) => $"e{sign.GetValueOrDefault('+')}{power}",
                OneOf("eE"),
                OneOf("+-").Optional(),
                digits);
        return Map((first, last) => first + last.GetValueOrDefault(""), mantissa, Try(exponent).Optional())
            .Select(Term (text) => new NumberTerm(double.Parse(text, CultureInfo.InvariantCulture)))
            .Before(SkipWhitespaces);
    }

    private static Parser<char, Term> Chain(Parser<char, Term> operand, Parser<char, Operation> operation) => Map(
        (first, rest) => rest.Aggregate(first, (left, next) => new BinaryTerm(next.Operation, left, next.Right)),
        operand,
        Map((sign, right) => (Operation: sign, Right: right), operation, operand).Many());
}
