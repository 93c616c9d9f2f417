using static System.FormattableString;

namespace DoseGrain.Studies;

/// <summary>A fault in a study file: where it is, what is wrong and what to do.</summary>
public sealed class StudyException(string file, int line, string key, string problem, string remedy)
    : InputException(Describe(file, line, key, problem, remedy))
{
    public string File { get; } = file;

    /// <summary>Counted from 1, or 0 where the fault is the whole file's.</summary>
    public int Line { get; } = line;

    /// <summary>A dotted path such as <c>stages.0.share</c>, or empty where no key is at fault.</summary>
    public string Key { get; } = key;

    public string Problem { get; } = problem;

    public string Remedy { get; } = remedy;

    private static string Describe(string file, int line, string key, string problem, string remedy)
    {
        string place = line > 0 ? Invariant($"{file}, line {line}") : file;
        return key.Length > 0 ? $"{place}: {key}: {problem} {remedy}" : $"{place}: {problem} {remedy}";
    }
}
