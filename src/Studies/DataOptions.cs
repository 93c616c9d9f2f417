namespace DoseGrain.Studies;

/// <summary>What a data file cannot say for itself.</summary>
public sealed record DataOptions
{
    /// <summary>The header of the doses, where it is not <c>dose</c>.</summary>
    public string? DoseColumn { get; init; }

    /// <summary>The headers of the responses in the model's order, where they are not the responses' names.</summary>
    public IReadOnlyList<string> ResponseColumns { get; init; } = [];

    /// <summary>The sheet of a workbook, where several hold data.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether 1,234 is a little over one. By default the file's other numbers decide.</summary>
    public bool? DecimalComma { get; init; }

    /// <summary>The options of <c>fit</c> and <c>interim</c> that say the same.</summary>
    public IEnumerable<string> ToArguments()
    {
        (string Option, string? Value)[] options =
        [
            ("--dose-column", DoseColumn),
            .. ResponseColumns.Select(column => ("--response-column", (string?)column)),
            ("--sheet", Sheet),
            ("--decimal", DecimalComma switch { true => "comma", false => "point", null => null }),
        ];
        return options.Where(pair => pair.Value is not null).SelectMany(pair => new[] { pair.Option, pair.Value! });
    }
}
