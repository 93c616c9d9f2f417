using System.Text.RegularExpressions;
using ADRaffy.ENSNormalize;

namespace DoseGrain.Studies.Text;

/// <summary>
/// Compares texts as a reader sees them. The programs run without ICU, where string.Normalize changes nothing, so the
/// normal forms come from a library that carries Unicode's tables.
/// </summary>
internal static partial class UnicodeText
{
    /// <summary>
    /// Cyrillic and Greek letters, each followed by the Latin letter that it looks like; and O with 0.
    /// </summary>
    private const string Twins = "\u0410A\u0412B\u0415E\u041AK\u041CM\u041DH\u041E0\u0420P\u0421C\u0422T\u0423Y\u0425X"
        + "\u0406I\u0408J\u0405S\u0391A\u0392B\u0395E\u0396Z\u0397H\u0399I\u039AK\u039CM\u039DN\u039F0\u03A1P\u03A4T"
        + "\u03A5Y\u03A7XO0";

    /// <summary>The distance from the full-width forms of East Asian keyboards to ASCII.</summary>
    private const int FullWidthOffset = 0xFEE0;

    /// <summary>Normal form C, in which an accent and its letter are one character wherever they can be.</summary>
    public static string Composed(string text) =>
        text.AsSpan().ContainsAnyExceptInRange('\0', '\u02FF') && text.Any(MayCompose)
            ? ENSNormalize.NF.NFC(text)
            : text;

    /// <summary>Normal form D, in which each accent follows its letter as a character of its own.</summary>
    public static string Decomposed(string text) => System.Text.Ascii.IsValid(text) ? text : ENSNormalize.NF.NFD(text);

    /// <summary>
    /// A key that look-alikes share: without accents, invisible characters, or punctuation between words.
    /// </summary>
    public static string Appearance(string text)
    {
        string visible = Invisible().Replace(Decomposed(text), "").ToUpperInvariant();
        return WordBreak().Replace(string.Concat(visible.Select(Latin)), "");
    }

    /// <summary>
    /// Whether normalisation could affect the character. Dashes and quotes are excluded, to spare most files the
    /// loading of Unicode's tables.
    /// </summary>
    private static bool MayCompose(char c) => c > '\u02FF' && !char.IsPunctuation(c) && c != '\u2212';

    private static char Latin(char c) => c switch
    {
        >= '\uFF01' and <= '\uFF5E' => Latin((char)(c - FullWidthOffset)),
        (>= '\u2010' and <= '\u2015') or '\u2212' => '-',
        '\u2018' or '\u2019' => '\'',
        _ when char.IsWhiteSpace(c) => ' ',
        _ => Twins.IndexOf(c, StringComparison.Ordinal) is var i && i >= 0 && i % 2 == 0 ? Twins[i + 1] : c,
    };

    [GeneratedRegex(@"[\p{Cf}\u0300-\u036F]")]
    private static partial Regex Invisible();

    /// <summary>
    /// Punctuation stays where it may carry a meaning: between digits, as in 1.5, and at an end, as in A-.
    /// </summary>
    [GeneratedRegex(@"(?<=\p{L})[ _.'-]+(?=[\p{L}\d])|(?<=\d)[ _.'-]+(?=\p{L})| (?= )")]
    private static partial Regex WordBreak();
}
