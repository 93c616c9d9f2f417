using DoseGrain.Reports;
using DoseGrain.Reports.Html;
using DoseGrain.Silo.Web.Forms;
using DoseGrain.Studies;
using Microsoft.AspNetCore.Http;

namespace DoseGrain.Silo.Web.Pages;

/// <summary>The page for analysing a trial's data: how to read the file, the study file, and the report.</summary>
internal static class AnalysisPage
{
    public static IResult Render(string study) => Layout.Workbench(
        "Analyse data",
        "analysis.js",
        $"""
        <header><h1>Analyse data</h1><div class="actions">
        <button id="plan">Plan this trial</button>
        <form id="interim" autocomplete="off">
        <label title="For an interim: the stage to choose, counted from 0">Stage to choose
        <input name="stage" inputmode="numeric" placeholder="the next"></label>
        <label title="For an interim on estimates: the SD of one patient's outcome in the analysis behind them">
        {DataFields.LabelOfOption("residual-sd")} <input name="residual-sd" inputmode="decimal"></label>
        <button>Interim analysis</button></form>
        <form id="fit"><button class="primary">Final analysis</button></form>
        </div></header>
        {ListDialog.Render("the stage that this interim has chosen")}
        <section class="controls" aria-label="How to read the data">
        <aside id="invented" class="warnings" hidden><p>This study is an invented one. Open your own, or plan this
        trial, before you analyse real data.</p></aside>
        <div class="fields single">
        <label class="field" title="CSV, TSV, Excel or SAS transport (.xpt)"><span>Data file</span>
        <input name="data" type="file"></label>
        <label class="field" title="Only for estimates from another analysis">
        <span>{DataFields.LabelOfOption("covariance")}</span>
        <input name="covariance" type="file"></label>
        <label class="field" title="For the final analysis: each interim's record, to check that its rule was followed">
        <span>{DataFields.LabelOfOption("interim")}</span>
        <input name="interim" type="file" multiple></label>
        </div>
        {StudyPane.Form("/analyse/form")}
        </section>
        {StudyPane.File(study)}
        <section class="outcome" aria-label="The data and the result" tabindex="0">
        <div id="result" tabindex="-1"></div><div id="preview" aria-busy="true"></div>
        </section>
        <template id="no-data"><p class="empty">Choose a data file: CSV, TSV, Excel or SAS transport (.xpt), with a row
        for each patient or for each dose group. Neither the server nor this page keeps the data or the result, so after
        a reload choose the file again. The result is unblinded.</p></template>
        """);

    public static Markup Result(FitDocument fit) =>
        $"""
        <h2>Final analysis of {fit.Study.Name}</h2>
        <div class="hand-over unblinded"><p>{Results("final-analysis.zip")}</p></div>
        {PageWording.Of(FitReport.Render(fit))}
        """;

    public static Markup Result(InterimDocument interim, CancellationToken cancellation) =>
        $"""
        <h2>Interim analysis of {interim.Study.Name}</h2>
        <div class="hand-over"><p><b>For the blinded team:</b> the decision, with no results by arm.</p>
        <p><button data-part="blinded" data-file="blinded.html">Download the blinded page</button></p></div>
        <div class="hand-over unblinded"><p><b>For the unblinded team only:</b> these files, and all that follows.</p>
        <p>{Results("interim-unblinded.zip")} <button popovertarget="list">Randomisation list</button></p></div>
        {PageWording.Of(InterimReport.Render(interim, cancellation))}
        """;

    public static Markup Fault(InputException fault) => fault is StudyException inStudy
        ? StudyPane.Fault(inStudy)
        : $"""
            <aside class="warnings fault" role="alert"><p><b>The data cannot be analysed yet.</b></p>
            <p>{PageWording.Of(fault.Message)}</p></aside>
            """;

    private static Markup Results(string file) =>
        $"<button data-part=\"results\" data-file=\"{file}\">Download the report and tables</button>";
}
