using DoseGrain.Reports.Html;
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
        <header><h1>Plan a trial</h1><span class="actions">
        <button popovertarget="list">Randomisation list</button> <button id="analyse">Analyse data</button>
        <button class="primary" data-submit="/api/campaigns" title="Simulate the trial">{RunLabel}</button>
        </span></header>
        {ListDialog.Render("the trial, or for the first of its stages")}
        <section class="controls" aria-label="The form">{StudyPane.Form("/new/form")}</section>
        {StudyPane.File(study)}
        <section id="preview" class="outcome" aria-label="The answer" aria-busy="true" tabindex="0"></section>
        """);
}
