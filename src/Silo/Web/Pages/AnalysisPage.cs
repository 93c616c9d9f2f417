using DoseGrain.Reports.Html;
using DoseGrain.Studies;
using Microsoft.AspNetCore.Http;

namespace DoseGrain.Silo.Web.Pages;

/// <summary>The page that sends a study and a trial's data to the API, and shows the report.</summary>
internal static class AnalysisPage
{
    public static IResult Render() => Layout.Page(
        "Analyse data",
        $"""
        <header><h1>Analyse data</h1></header>
        <p class="quiet">The server keeps neither the data nor the result. The result is unblinded.</p>
        <form id="analysis" method="post" autocomplete="off">
        <div class="editor">
        <section>
        <label class="field">Study file <input id="study-file" type="file"></label>
        <textarea name="study" aria-label="The study" required spellcheck="false" autocapitalize="off"
          placeholder="Choose a study file, or paste the study here."></textarea>
        </section>
        <section>
        <label class="field">Data file <input name="data" type="file" required></label>
        <label class="field">Stage to choose
        <input name="stage" type="number" min="0" placeholder="For an interim, counted from 0; by default the next">
        </label>
        <details><summary>How to read the data file, if the study does not say</summary>
        {Markup.Each(ReadingOption.All, Field)}
        <label class="field"><code>--covariance</code> <input name="covariance" type="file"></label>
        </details>
        <p><button class="primary" value="fit">Final analysis</button>
        <button value="interim">Interim analysis</button>
        <button id="save" type="button" hidden>Download the report and tables</button></p>
        </section>
        </div>
        </form>
        <section id="result" aria-live="polite"></section>
        """);

    private static Markup Field(ReadingOption option) =>
        $"<label class=\"field\" title=\"{option.Description}\"><code>--{option.Name}</code> {Input(option)}</label>";

    private static Markup Input(ReadingOption option)
    {
        if (!option.Repeats)
        {
            return $"<input name=\"{option.Name}\" placeholder=\"{option.Description}\">";
        }

        string hint = $"{option.Value}, one on each line";
        return $"<textarea class=\"lines\" name=\"{option.Name}\" rows=\"1\" placeholder=\"{hint}\"></textarea>";
    }
}
