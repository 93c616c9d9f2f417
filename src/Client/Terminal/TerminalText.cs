using System.Globalization;
using System.Text;

namespace DoseGrain.Client;

/// <summary>Text as a terminal shows it.</summary>
internal static class TerminalText
{
    /// <summary>One line, without the codes that would move the cursor, change colours or reorder the text.</summary>
    public static string Safe(string text) => string.Concat(text.Select(character => character switch
    {
        '\n' or '\r' or '\t' or '\u2028' or '\u2029' => ' ',
        (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069') => '?',
        _ => char.IsControl(character) ? '?' : character,
    }));

    /// <summary>The columns that the text takes.</summary>
    public static int Width(string text) => Ascii.IsValid(text) ? text.Length : text.EnumerateRunes().Sum(Width);

    /// <summary>Lines of at most the given width, broken between words. A longer word stays whole.</summary>
    public static IEnumerable<string> Wrap(string text, int width)
    {
        string line = "";
        foreach (string word in text.Split(' '))
        {
            if (line.Length > 0 && Width(line) + 1 + Width(word) > width)
            {
                yield return line;
                line = "";
            }

            line = line.Length > 0 ? $"{line} {word}" : word;
        }

        yield return line;
    }

    private static int Width(Rune rune) => (Rune.GetUnicodeCategory(rune), rune.Value) switch
    {
        (UnicodeCategory.NonSpacingMark or UnicodeCategory.Format, _) => 0,

        // The East Asian scripts, their full-width forms, and emoji.
        (_, (>= 0x2E80 and <= 0xA4CF) or (>= 0xAC00 and <= 0xD7A3) or (>= 0xFF01 and <= 0xFF60) or >= 0x1F300) => 2,
        _ => 1,
    };
}
