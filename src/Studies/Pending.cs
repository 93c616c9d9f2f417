using DoseGrain.Statistics;

namespace DoseGrain.Studies;
#pragma warning disable CA1822
/// <param name="Name">The file's name, without its folder.</param>
/// <param name="Responses">The names of the model's responses, in the order of the means.</param>
public sealed record DataFile(string Name, string Sha256, TrialData Data, IReadOnlyList<string> Responses, IReadOnlyList<string> Warnings)
{
    public int Enrolled => 0;
    public int Pending => 0;
}
