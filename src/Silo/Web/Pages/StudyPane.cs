using DoseGrain.Reports.Html;
using DoseGrain.Studies;
using static DoseGrain.Reports.Typeset;

namespace DoseGrain.Silo.Web.Pages;

/// <summary>The study file and the place of its form, which the pages for planning and analysing share.</summary>
internal static class StudyPane
{
    /// <summary>The name under which the form's own first study is opened, like an example.</summary>
    public const string Usual = "usual";

    /// <param name="route">Where the script gets the form drawn.</param>
    public static Markup Form(string route) =>
        $"""
        <div id="form" data-route="{route}" aria-busy="true"></div>
        <p id="help" class="footer">Each field's help appears here.</p>
        """;

    // A browser drops one line break after the tag, so the study's own first line survives even if it is blank.
    public static Markup File(string study) =>
        $"""
        <section class="file">
        <div class="bar"><label for="study"><b>Study file</b></label>
        <button id="open" popovertarget="studies">Open</button> <button id="save">Save</button>
        <button id="download">Download</button></div>
        {OpenDialog()}
        <textarea id="study" spellcheck="false" autocapitalize="off" autocomplete="off">
        {study}</textarea>
        <div class="footer"><span id="kept" role="status">This browser keeps your draft.</span>
        <button id="undo" class="link" hidden>Undo the form's last change</button></div>
        </section>
        """;

    public static Markup Fault(StudyException fault) =>
        $"""
        <aside class="warnings fault" data-at="{fault.Key}">
        <p><b>The study has a fault{Markup.If(fault.Key.Length > 0, $" at <code>{fault.Key}</code>")}.</b></p>
        <p>{PageWording.Of(Capitalise(fault.Problem))} {PageWording.Of(fault.Remedy)}</p>
        {Markup.If(fault.Line > 0, $"<p><button data-line=\"{fault.Line}\">Go to line {fault.Line}</button></p>")}
        </aside>
        """;

    private static Markup OpenDialog() =>
        $"""
        <div id="studies" popover role="dialog" aria-label="Open a study">
        <h2>Open a study</h2>
        <p><label>From a file <input id="study-file" type="file" autofocus></label></p>
        <section id="saved-studies" hidden><h3>Saved in this browser</h3><ul></ul></section>
        <section id="draft-studies" hidden><h3>Your other drafts</h3><ul></ul></section>
        <h3>Examples</h3>
        <ul>
        {Link(Usual, "The usual trial, to start a new study from")}
        {Markup.Each(Examples.All, example => Link(example.Name, example.Summary))}
        </ul>
        </div>
        <template id="kept-study"><li><a></a> <small></small> <button class="link">Delete</button></li></template>
        """;

    private static Markup Link(string name, string summary) =>
        $"<li><a href=\"?example={name}\">{name}</a> <small>{summary}</small></li>";
}
