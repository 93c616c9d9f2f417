using DoseGrain.Silo.Web.Editing;

namespace DoseGrain.Silo.Web.Forms;

/// <summary>Gives the study after a control of the form has got this value.</summary>
internal delegate StudyText Edit(string value);

/// <summary>A control of a form, and the key of the study that it shows.</summary>
internal sealed record Field(StudyKey Key, string Label)
{
    /// <summary>The control's name. A fault at a key marks the control of that name.</summary>
    public string Name { get; init; } = Key.ToString();

    /// <summary>What the control does, if it does more than set its key.</summary>
    public Edit? Edit { get; init; }

    /// <summary>What an empty field means. By default it is the schema's default.</summary>
    public string? Empty { get; init; }

    /// <summary>Tells a field from those with the same label in other rows, for those who hear the page.</summary>
    public string? Row { get; init; }
}

/// <summary>One of the values that a list offers.</summary>
internal sealed record Choice(string Value, string Label)
{
    /// <summary>The heading under which the list shows it.</summary>
    public string? Group { get; init; }

    public static Choice Of(string value) => new(value, value);
}
