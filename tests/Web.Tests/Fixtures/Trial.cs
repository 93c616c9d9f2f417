using System.Text;

namespace DoseGrain.Web.Tests;

/// <summary>A small trial whose group means, 1, 2 and 3, lie on the line 1 + 0.1 x.</summary>
internal static class Trial
{
    public const string Study = """
        name: Line
        doses: {levels: [0, 10, 20]}
        model: {type: linear, e0: 0, slope: 0.1}
        criterion: {type: d}
        stages: [{patients: 6, doses: [0, 10, 20]}, {patients: 10}]

        """;

    public const string Data = "dose,response\n0,0.5\n0,1.5\n10,1.5\n10,2.5\n20,2.5\n20,3.5\n";

    public static MultipartFormDataContent Form(string data = Data, params (string Name, string Value)[] fields)
    {
        var form = new MultipartFormDataContent
        {
            { new StringContent(Study), "study" },
            { new ByteArrayContent(Encoding.UTF8.GetBytes(data)), "data", "trial.csv" },
        };
        foreach ((string name, string value) in fields)
        {
            form.Add(new StringContent(value), name);
        }

        return form;
    }
}
