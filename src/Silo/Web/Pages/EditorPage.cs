using Microsoft.AspNetCore.Http;

namespace DoseGrain.Silo.Web.Pages;

/// <summary>The page for planning a trial: its form, its study file, and the answer that follows each change.</summary>
internal static class EditorPage
{
    public const string RunLabel = "Run the campaign";

    public static IResult Render(string study) => Layout.Workbench(
        "Plan a trial",
        "editor.js",
        $"""
        <header><h1>Plan a trial</h1><a class="button" href="/new?example={StudyPane.Usual}">New study</a>
        <span class="actions">
        <button id="search" data-submit="/api/searches">Search for the best protocol</button>
        <button id="stress" data-submit="/api/stress-tests"
          title="See where the type I error fails or the power collapses">Run a stress test</button>
        <button id="protocol"
          title="Download the statistical section and the simulation report, for Word and as a page">Protocol</button>
        <button popovertarget="list">Randomisation list</button> <button id="analyse">Analyse data</button>
        <button class="primary" data-submit="/api/campaigns" title="Simulate the trial">{RunLabel}</button>
        </span></header>
        {ListDialog.Render("the trial, or for the first of its stages")}
        <section class="controls" aria-label="The form">{StudyPane.Form("/new/form")}</section>
        {StudyPane.File(study)}
        <section id="preview" class="outcome" aria-label="The answer" aria-busy="true" tabindex="0"></section>
        """);
}
