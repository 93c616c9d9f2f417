using System.IO.Compression;
using System.Text;

namespace DoseGrain.Studies.Tests;

/// <summary>SAS transport files, and the formats that are only named. All data here are invented.</summary>
public sealed class FileFormatTests
{
    /// <summary>A label of 8 bytes, and a number cut to 3: 0.5, 1.5, -2, the missing value .B, 3.25 and 4.75.</summary>
    private static readonly (string Dose, string Response)[] Rows =
    [
        ("Placebo", "408000"), ("Placebo", "411800"), ("2.5 mg", "C12000"), ("2.5 mg", "420000"), ("10 mg", "413400"),
        ("10 mg", "414C00"),
    ];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_transport_file_gives_its_numbers_labels_and_missing_values(bool version8)
    {
        DataFile file = Read(Transport(version8, "ADEFF"));

        DataFileTests.AssertClean(file);
        Assert.StartsWith("Data row 4: No outcome", file.Warnings.Single(), StringComparison.Ordinal);
    }

    [Fact]
    public void Of_two_data_sets_the_user_must_name_one()
    {
        byte[] bytes = Transport(false, "ADEFF", "OLD");

        AssertRefused(bytes, "data", "ADEFF, OLD");
        DataFileTests.AssertClean(Read(bytes, sheet: "old"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(160)]
    [InlineData(400)]
    public void A_transport_file_cut_short_is_refused(int lost) =>
        AssertRefused(Transport(true, "ADEFF")[..^lost], "data", "cut short");

    [Fact]
    public void A_damaged_transport_file_is_refused_or_read()
    {
        byte[] good = Transport(true, "ADEFF");
        var random = new Random(1);
        Statistics.Scenario scenario = Sample.With().Design;
        for (int place = 0; place < good.Length; place++)
        {
            byte[] bytes = [.. good];
            bytes[place] ^= (byte)random.Next(1, 256);

            Assert.True(Record.Exception(() => DataFile.Parse(bytes, "data", scenario)) is null or InputException);
        }
    }

    [Theory]
    [InlineData("\0\0\0\0\0\0\0\0\0\0\0\0\u00C2\u00EA\u0081\u0060\u00B3\u0014\u0011\u00CF\0", "data", "PROC EXPORT")]
    [InlineData("$FL2@(#) SPSS DATA FILE", "data.csv", "SPSS")]
    [InlineData("<stata_dta><header>", "data", "Stata")]
    [InlineData("r\u0002\u0001\0\0", "data", "Stata")]
    [InlineData("**COMPRESSED** **COMPRESSED**", "data.xpt", "CIMPORT")]
    [InlineData("\u001F\u008B\0", "data.RDS", "write.csv")]
    public void Another_programs_file_is_named_with_its_remedy(string start, string name, string remedy) =>
        AssertRefused(Encoding.Latin1.GetBytes(start), name, remedy);

    [Fact]
    public void A_binary_workbook_is_named_with_its_remedy()
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            archive.CreateEntry("xl/workbook.bin");
        }

        AssertRefused(bytes.ToArray(), "data", "(.xlsb)");
    }

    private static byte[] Transport(bool version8, params string[] dataSets)
    {
        static string Records(string text) => text.PadRight((text.Length + 79) / 80 * 80);
        static string Bytes(string hex) => Encoding.Latin1.GetString(Convert.FromHexString(hex));
        string Header(string old, string recent, string numbers = "") => Records(
            $"HEADER RECORD*******{(version8 ? recent : old),-8}HEADER RECORD!!!!!!!{numbers.PadRight(30, '0')}");
        string Variable(string typeAndLength, string name) =>
            $"{Bytes(typeAndLength + "0000")}{(version8 ? "SHORT" : name),-80}{name,-52}";
        string DataSet(string name) => Header("MEMBER", "MEMBV8", "000000000000000001600000000140")
            + Header("DSCRPTR", "DSCPTV8") + Records($"SAS     {name}") + Records(" ")
            + Header("NAMESTR", "NAMSTV8", "0000000002")
            + Records(Variable("000200000008", "DOSE") + Variable("000100000003", "RESPONSE"))
            + (version8 ? Header("", "LABELV8", "1") + Records("A long label") : "")
            + Header("OBS", "OBSV8")
            + Records(string.Concat(Rows.Select(row => $"{row.Dose,-8}{Bytes(row.Response)}")));
        string library = Header("LIBRARY", "LIBV8") + Records("SAS     SAS     SASLIB") + Records(" ");
        return Encoding.Latin1.GetBytes(library + string.Concat(dataSets.Select(DataSet)));
    }

    private static void AssertRefused(byte[] bytes, string name, string cause) => Assert.Contains(
        cause,
        Assert.Throws<DataFileException>(() => Read(bytes, name)).Message,
        StringComparison.Ordinal);

    private static DataFile Read(byte[] bytes, string name = "data.xpt", string? sheet = null) =>
        DataFile.Parse(bytes, name, Sample.With().Design, new() { Sheet = sheet });
}
