using DoseGrain.Reports;
using DoseGrain.Reports.Decisions;
using DoseGrain.Reports.Drafting;
using DoseGrain.Reports.Sentences;
using DoseGrain.Reports.Stress;
using DoseGrain.Reports.Tables;
using DoseGrain.Statistics;
using DoseGrain.Studies;

namespace DoseGrain.Client;

/// <summary>A result in the terminal: the sentences and tables of its report, without the charts.</summary>
internal static class ResultView
{
    public static void Show(Page page, Document document)
    {
        page.Heading(document.Study.Name);
        switch (document)
        {
            case DesignDocument design:
                Show(page, design.Opening, design.Subject);
                break;
            case CampaignDocument campaign:
                CampaignView.Show(page, campaign);
                break;
            case SearchDocument search:
                page.Paragraph(SearchSentences.Effort(search));
                page.Passage(search.Opening);
                page.Tables(SearchTables.All.Show(search.Subject, Detail.Brief));
                break;
            case StressDocument stress:
                page.Passage(stress.Opening);
                page.Tables(StressTables.All.Show(stress.Subject, Detail.Brief));
                page.Paragraph(new StressSentences(stress).Effort());
                break;
            case ProtocolDraft draft:
                page.Passage(draft.Opening);
                break;
            case ReplayDocument replay:
                ReplayView.Show(page, replay);
                break;
            case FitDocument fit:
                page.Passage(fit.Opening);
                page.Tables(PosteriorTables.All.Show(PosteriorFindings.Of(fit.Subject), Detail.Brief));
                page.Tables(ArmTables.Final.Show(fit.Subject, Detail.Brief));
                page.Tables(TestTables.Test.Show(fit.Subject.With(fit.Fit.Test), Detail.Brief));
                Show(page, fit.Subject, fit.Data);
                break;
            case InterimDocument interim:
                page.Passage(interim.Opening);
                page.Tables(PosteriorTables.All.Show(PosteriorFindings.Of(interim.Subject), Detail.Brief));
                page.Tables(TestTables.Futility.Show(interim.Subject.With(interim.Interim.Futility), Detail.Brief));
                page.Table(DesignTables.Show(interim.NextStage, interim.Overall));
                page.Tables(FitTables.Interim.Show(interim.Subject, Detail.Brief));
                page.Tables(ArmTables.Interim.Show(interim.Subject.With(interim.Interim.Fit), Detail.Brief));
                Show(page, interim.Subject.With(interim.Interim.Fit), interim.Data);
                break;
        }
    }

    public static void Show(Page page, Passage opening, Subject<Plan> plan)
    {
        page.Passage(opening);
        page.Table(DesignTables.Show(plan.Result));
        page.Tables(PlanTables.All.Show(plan, Detail.Brief));
    }

    private static void Show(Page page, Subject<FitResult> fit, DataFile file)
    {
        page.Tables(FitTables.Fit.Show(fit, Detail.Brief));
        page.Tables(VisitTables.All.Show(fit, Detail.Brief));
        page.Tables(FitTables.Data.Show(fit.With(file.Data), Detail.Brief));
        page.Paragraph($"Engine {Engine.Version}. SHA-256 of {file.Name}: {file.Sha256}");
    }
}
