using System.Text;
using System.Text.Unicode;

namespace DoseGrain.Studies.Text;

/// <summary>The text of a file, in whichever encoding an editor or spreadsheet saved it.</summary>
/// <param name="Guessed">Whether the bytes were no Unicode, and were taken for Windows-1252.</param>
internal readonly record struct DecodedText(string Text, bool Guessed)
{
    private const char ByteOrderMark = '\uFEFF';
    private const char DosEndOfFile = '\u001A';

    /// <summary>Text never holds a NUL, and nearly every other kind of file does.</summary>
    public bool IsBinary => Text.Contains('\0', StringComparison.Ordinal);

    public static DecodedText From(ReadOnlySpan<byte> bytes)
    {
        if (WideEncoding(bytes) is { } wide)
        {
            return new DecodedText(Tidy(wide.GetString(bytes)), Guessed: false);
        }

        bytes = bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[Encoding.UTF8.Preamble.Length..] : bytes;
        bool guessed = !Utf8.IsValid(bytes);
        return new DecodedText(Tidy((guessed ? Windows1252() : Encoding.UTF8).GetString(bytes)), guessed);
    }

    /// <summary>The encoding in which <see cref="From"/> reads the bytes.</summary>
    public static Encoding EncodingOf(ReadOnlySpan<byte> bytes) =>
        WideEncoding(bytes) ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252());

    /// <summary>Decodes a text field of a SAS transport file, which does not state its encoding.</summary>
    public static string FromField(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252()).GetString(bytes);

    public static string Tidy(string text) => text.TrimStart(ByteOrderMark).TrimEnd('\0', DosEndOfFile);

    private static Encoding Windows1252() => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private static Encoding? WideEncoding(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };
}
