using DoseGrain.Reports;

namespace DoseGrain.Client.Tests;

public sealed class PageTests
{
    [Fact]
    public void Labels_align_left_and_numbers_right_and_an_empty_column_is_left_out() => Assert.Equal(
        """
        Design              Efficiency  Extra patients
        ------------------  ----------  --------------
        the usual six dose       64.2%          +55.9%
        標準                    100.0%            0.0%

        """,
        Show(int.MaxValue));

    [Fact]
    public void A_narrow_terminal_splits_a_table_and_wraps_its_labels() => Assert.Equal(
        """
        Design     Efficiency
        ---------  ----------
        the usual       64.2%
        six dose
        標準           100.0%

        Design     Extra patients
        ---------  --------------
        the usual          +55.9%
        six dose
        標準                 0.0%

        """,
        Show(25));

    [Theory]
    [InlineData(true, "\e[1mA?[2J b\e[0m\n")]
    [InlineData(false, "A?[2J b\n")]
    public void Only_the_page_itself_sends_codes_to_the_terminal(bool styled, string shown)
    {
        using var text = new StringWriter { NewLine = "\n" };

        new Page(text, 80, styled).Heading("A\e[2J\nb");

        Assert.Equal(shown, text.ToString());
    }

    [Theory]
    [InlineData(18.749999, "18.75")]
    [InlineData(123456.7, "123457")]
    [InlineData(-0.00123456, "-0.001235")]
    [InlineData(1.875e-8, "1.875e-8")]
    [InlineData(-0.0, "0")]
    [InlineData(double.PositiveInfinity, "inf")]
    [InlineData(double.NaN, "-")]
    public void A_number_has_four_digits_at_any_size(double value, string text) =>
        Assert.Equal(text, Wording.Number(value));

    [Theory]
    [InlineData(0.98765499, "98.7654%")]
    [InlineData(1, "99.9999%")]
    public void A_lower_bound_is_never_rounded_up(double bound, string text) =>
        Assert.Equal(text, Wording.PercentAtLeast(bound));

    private static string Show(int width)
    {
        var table = new TextTable(1, "Design", "Unused", "Efficiency", "Extra patients");
        table.Add("the usual six dose", "", "64.2%", "+55.9%");
        table.Add("標準", "", "100.0%", "0.0%");
        using var text = new StringWriter { NewLine = "\n" };
        new Page(text, width, styled: false).Table(table);
        return text.ToString();
    }
}
