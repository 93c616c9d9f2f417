using ClosedXML.Excel;

namespace DoseGrain.Studies.Tests;

/// <summary>All data here are invented.</summary>
public sealed class WorkbookTests
{
    private static readonly object?[][] Rows =
    [
        ["Interim data"],
        [],
        [null, "Dose", "Response"],
        [null, "Placebo", 0.5],
        [null, 0, "1,5"],
        [null, "2.5 mg", -2],
        [null, 2.5, null],
        [null, 10, 3.25],
        [null, 10, 4.75],
    ];

    [Fact]
    public void The_table_is_found_below_a_title_on_a_later_sheet() => DataFileTests.AssertClean(Read(Workbook()));

    [Fact]
    public void A_dose_merged_over_its_patients_counts_for_each() =>
        DataFileTests.AssertClean(Read(Workbook(sheet => sheet.Range("B8:B9").Merge())));

    [Fact]
    public void Of_two_sheets_with_data_the_user_must_name_one()
    {
        byte[] bytes = Workbook(sheet => sheet.CopyTo("Old").Cell("C9").Value = 99);

        Assert.Contains(
            "Data, Old",
            Assert.Throws<DataFileException>(() => Read(bytes)).Message,
            StringComparison.Ordinal);
        DataFileTests.AssertClean(Read(bytes, sheet: "data"));
    }

    [Fact]
    public void A_dose_that_became_a_date_is_refused()
    {
        byte[] bytes = Workbook(sheet => sheet.Cell("B7").Value = new DateTime(2020, 5, 2));

        DataFileException fault = Assert.Throws<DataFileException>(() => Read(bytes));
        Assert.Equal((7, "Dose"), (fault.Row, fault.Column));
    }

    [Fact]
    public void An_error_value_is_reported_as_a_missing_outcome()
    {
        DataFile file = Read(Workbook(sheet => sheet.Cell("C7").Value = XLError.NoValueAvailable));

        DataFileTests.AssertClean(file);
        Assert.Contains(
            file.Warnings,
            warning => warning.StartsWith("Data row 7: No outcome", StringComparison.Ordinal));
    }

    [Fact]
    public void A_formula_with_no_stored_value_is_no_pending_patient()
    {
        byte[] bytes = Workbook(sheet => sheet.Cell("C7").FormulaA1 = "C6+1");

        DataFileException fault = Assert.Throws<DataFileException>(() => Read(bytes));
        Assert.Equal((7, "Response"), (fault.Row, fault.Column));
        Assert.Contains("no stored value", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Formulas_count_by_their_stored_values() => DataFileTests.AssertClean(Read(Workbook(
        sheet => (sheet.Cell("C7").FormulaA1, sheet.Cell("C9").FormulaA1) = ("\"\"", "C8+1.5"),
        calculate: true)));

    [Fact]
    public void A_formula_in_a_column_that_is_left_out_does_no_harm() =>
        DataFileTests.AssertClean(Read(Workbook(sheet => sheet.Cell("A7").FormulaA1 = "C6+1")));

    [Fact]
    public void A_workbook_cut_short_is_refused() => Assert.Contains(
        "damaged",
        Assert.Throws<DataFileException>(() => Read(Workbook()[..2000])).Message,
        StringComparison.Ordinal);

    internal static byte[] Workbook(Action<IXLWorksheet>? change = null, bool calculate = false)
    {
        using var workbook = new XLWorkbook();
        workbook.AddWorksheet("Notes").Cell("A1").Value = "See the next sheet.";
        IXLWorksheet sheet = workbook.AddWorksheet("Data");
        sheet.Cell("A1").InsertData(Rows);
        change?.Invoke(sheet);
        using var bytes = new MemoryStream();
        workbook.SaveAs(bytes, validate: false, evaluateFormulae: calculate);
        return bytes.ToArray();
    }

    private static DataFile Read(byte[] bytes, string? sheet = null) =>
        DataFile.Parse(bytes, "data.xlsx", Sample.With().Design, new() { Sheet = sheet });
}
