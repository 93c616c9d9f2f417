using DoseGrain.Reports.Html;

namespace DoseGrain.Silo.Web.Pages;

/// <summary>The dialog that asks how a randomisation list is to be made.</summary>
internal static class ListDialog
{
    /// <returns>The label of the field that stands for an option of the command; null if none does.</returns>
    public static string? LabelOfOption(string option) => option switch
    {
        "stratum" => "Strata",
        "block" => "Block sizes",
        "seed" => "Seed of the list",
        _ => null,
    };

    /// <param name="stage">The stage that the list is for, in words.</param>
    public static Markup Render(string stage) =>
        $"""
        <div id="list" popover role="dialog" aria-label="Randomisation list">
        <form autocomplete="off">
        <h2>Randomisation list</h2>
        <p>The list is for {stage}. Beside it comes a record with its seed. Keep both from everyone who enrols, treats
        or assesses patients. The server neither stores nor logs them, so each download is a new list.</p>
        <div class="fields single">
        <label class="field"><span>{LabelOfOption("stratum")}</span>
        <textarea name="stratum" rows="3" placeholder="One on each line; by default none" autofocus></textarea></label>
        <label class="field"><span>{LabelOfOption("block")}</span>
        <input name="block" placeholder="Such as 6, 12; by default the least that suits"></label>
        <label class="field"><span>{LabelOfOption("seed")}</span>
        <input name="seed" placeholder="Only to make an earlier list again"></label>
        </div>
        <p role="alert" class="refusal"></p>
        <p><button class="primary">Download the list</button>
        <button type="button" popovertarget="list" popovertargetaction="hide">Close</button></p>
        </form>
        </div>
        """;
}
