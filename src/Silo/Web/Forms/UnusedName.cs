using DoseGrain.Silo.Web.Editing;
using static System.FormattableString;

namespace DoseGrain.Silo.Web.Forms;

/// <summary>Names a new arm or candidate.</summary>
internal static class UnusedName
{
    /// <summary>The wanted name, with a number after it if an item of the list has that name already.</summary>
    public static string Among(StudyText study, StudyKey list, string wanted)
    {
        string?[] used =
        [
            .. study.Items(list).Select(item =>
                study.Word(item.Under("name")) ?? study.Word(item.Under("model").Under("type"))),
        ];
        return Enumerable.Range(1, used.Length + 1)
            .Select(number => number == 1 ? wanted : Invariant($"{wanted} {number}"))
            .First(name => !used.Contains(name));
    }
}
