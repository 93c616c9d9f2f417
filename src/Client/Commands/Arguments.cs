using System.CommandLine;
using System.Globalization;
using System.Numerics;
using DoseGrain.Studies;

namespace DoseGrain.Client;

/// <summary>Arguments and options that several commands share.</summary>
internal static class Arguments
{
    public static Argument<string> Study() => Named("STUDY", "The study file, YAML or JSON.");

    public static Option<bool> Json() => new("--json") { Description = "Print one JSON document in place of tables." };

    /// <summary>A word that must be given.</summary>
    public static Argument<string> Named(string name, string description) => new(name) { Description = description };

    /// <summary>An option that takes a whole number of 0 or more.</summary>
    public static Option<T?> Whole<T>(string name, string placeholder, string description)
        where T : struct, IBinaryInteger<T> => new(name)
        {
            Description = description,
            HelpName = placeholder,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                if (!T.TryParse(text, NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out T value))
                {
                    result.AddError($"{name}: {Suggestion.Quote(text)} is not a whole number of 0 or more.");
                }

                return value;
            },
        };

    /// <summary>The value of an option that counts from 0, checked against how many there are.</summary>
    /// <param name="noun">What is counted, in the singular.</param>
    public static T Among<T>(this T value, T count, Option option, string noun)
        where T : IBinaryInteger<T> => value < count
        ? value
        : throw new InputException(FormattableString.Invariant(
            $"{option.Name}: There is no {noun} {value}. They count from 0, and the last is {count - T.One}."));
}
