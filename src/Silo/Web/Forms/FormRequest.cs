using DoseGrain.Reports.Html;
using DoseGrain.Silo.Web.Editing;
using DoseGrain.Studies;

namespace DoseGrain.Silo.Web.Forms;

/// <summary>What a page sends when its study file or its form has changed.</summary>
/// <param name="Edits">The controls that the user has changed since the form was drawn, in order.</param>
internal record FormRequest(string Study, IReadOnlyList<FormEdit> Edits)
{
    /// <summary>Applies the edits, and draws the form for the study that results.</summary>
    public FormAnswer Answer(Func<StudyForm, Markup> draw)
    {
        StudyText study;
        try
        {
            study = new StudyText(Study);
        }
        catch (StudyException)
        {
            return new FormAnswer(Study, null, null, null);
        }

        string? refusal = null;
        foreach (FormEdit edit in Edits)
        {
            var form = new StudyForm(study);
            draw(form);
            try
            {
                study = form.Apply(edit.Name, edit.Value);
            }
            catch (InputException refused)
            {
                refusal = refused.Message;
            }
        }

        return new FormAnswer(study.Text, study.Word("name"), draw(new StudyForm(study)).ToString(), refusal);
    }
}

internal sealed record FormEdit(string Name, string Value);

/// <param name="Study">The study's text, after the edits.</param>
/// <param name="Name">The study's name, if it has one.</param>
/// <param name="Form">The form's HTML. Null where the text is no YAML or JSON, so that no form can show it.</param>
/// <param name="Refusal">Why an edit was not made, if one was not.</param>
internal sealed record FormAnswer(string Study, string? Name, string? Form, string? Refusal);
