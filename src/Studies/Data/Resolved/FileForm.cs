using DoseGrain.Studies.Text;

namespace DoseGrain.Studies.Data;

internal enum FileFormat
{
    Text,
    Xlsx,
    Xls,
    Xpt5,
    Xpt8,
}

/// <summary>How a file stores a table.</summary>
/// <param name="Encoding">The IANA name of a text's encoding; null for any other format.</param>
/// <param name="Sheet">The sheet, data set or delimiter under which the table was found.</param>
internal sealed record FileForm(FileFormat Format, string? Encoding, Sheet Sheet)
{
    public static FileForm Of(ReadOnlySpan<byte> bytes, Sheet sheet) =>
        Transport.Recognises(bytes) ? new(Transport.IsVersion8(bytes) ? FileFormat.Xpt8 : FileFormat.Xpt5, null, sheet)
        : Workbook.Recognises(bytes) ? new(Workbook.IsZip(bytes) ? FileFormat.Xlsx : FileFormat.Xls, null, sheet)
        : new(FileFormat.Text, EncodingOf(bytes), sheet);

    /// <summary>The name states the byte order, since the text may have no mark that does.</summary>
    private static string EncodingOf(ReadOnlySpan<byte> bytes) =>
        DecodedText.EncodingOf(bytes).WebName.ToUpperInvariant() switch
        {
            "UTF-16" => "UTF-16LE",
            "UTF-32" => "UTF-32LE",
            var name => name,
        };
}
