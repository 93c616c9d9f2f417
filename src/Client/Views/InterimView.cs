using DoseGrain.Reports;
using DoseGrain.Statistics;
using static DoseGrain.Reports.Wording;

namespace DoseGrain.Client;

/// <summary>The next stage of a running trial, and then the fit that it rests on.</summary>
internal static class InterimView
{
    public static void Show(Page page, InterimDocument document)
    {
        InterimResult interim = document.Interim;
        string patients = interim.Design.Patients is { } all ? Count(all.Sum(), "new patient") : "new patients";
        page.Paragraph($"Give the {patients} of stage {Count(interim.Stage)} (counted from 0) these doses:");
        page.Table(DesignText.Table(interim.Design, interim.Overall));
        page.Paragraph(Sentences.Basis(document.Study.Design, interim));
        page.Paragraph(Gain(interim.Unchanged));
        page.Heading("The data and the fit");
        FitView.Show(page, document.Data, interim.Fit);
    }

    private static string Gain(Comparison unchanged) => "Carrying on with the allocation so far " + unchanged switch
    {
        { Efficiency: double.NaN } => "cannot be compared with this.",
        { Efficiency: 0 } => "would not reach the aim with any number of patients.",
        _ => $"would be {Percent(unchanged.Efficiency)} as efficient ({DesignText.Extra(unchanged)} patients in all).",
    };
}
