using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace DoseGrain.Web.Tests;

[Collection(nameof(SharedServer))]
public sealed class CampaignRouteTests(Server server)
{
    [Fact]
    public async Task Results_are_those_of_the_run_command()
    {
        using var folder = new TempFolder();
        string study = Samples.Swept("Same results");
        Task<JsonNode> command = HostedCli.JsonAsync("run", folder.Write("study.yaml", study), "--store", folder.Root);

        JsonNode served = await server.GetAsync($"/api/campaigns/{await server.RunAsync(study)}/results");

        JsonNode printed = await command;
        Assert.True(served.AsObject().Remove("timing") && printed.AsObject().Remove("timing"));
        Assert.Equal(printed.ToString(), served.ToString());
        Assert.Equal(200, (int)served["scenarios"]![2]!["strategies"]!["adaptive"]!["trials"]!);
    }

    [Fact]
    public async Task A_design_is_that_of_the_design_command_whatever_the_sweep_holds()
    {
        using var folder = new TempFolder();
        string study = Samples.Design + "vary: {model.ed50: [10, -1]}";

        using HttpResponseMessage served = await server.PostAsync("/api/design", study);

        JsonNode printed = await HostedCli.JsonAsync("design", folder.Write("study.yaml", study));
        Assert.Equal(printed.ToString(), (await served.JsonAsync()).ToString());
    }

    [Fact]
    public async Task A_study_sent_twice_is_one_campaign()
    {
        string study = Samples.Simulated("Sent twice");

        using HttpResponseMessage first = await server.PostAsync("/api/campaigns", study);
        using HttpResponseMessage second = await server.PostAsync("/api/campaigns", study);

        string campaign = (string)(await first.JsonAsync())["campaign"]!;
        Assert.Equal((HttpStatusCode.Created, HttpStatusCode.OK), (first.StatusCode, second.StatusCode));
        Assert.Equal($"/api/campaigns/{campaign}", first.Headers.Location?.OriginalString);
        Assert.Equal(campaign, (string?)(await second.JsonAsync())["campaign"]);
        JsonNode listed = await server.GetAsync("/api/campaigns");
        Assert.Single(listed.AsArray(), each => (string?)each!["name"] == "Sent twice");
        Assert.Equal(study, await server.Http.GetStringAsync($"/api/campaigns/{campaign}/study"));
    }

    [Fact]
    public async Task A_campaign_is_deleted_only_once_it_has_stopped()
    {
        string campaign = await server.SubmitAsync(Samples.Endless("Deleted"));
        string route = $"/api/campaigns/{campaign}";
        await server.Http.DeleteAsync(route).IsProblemAsync(HttpStatusCode.Conflict);

        await server.CancelAsync(campaign);

        Assert.Equal("cancelled", await server.StateAsync(campaign));
        Assert.False((bool)(await server.GetAsync($"{route}/results"))["complete"]!);
        Assert.Contains("not complete", await server.Http.GetStringAsync($"{route}/report"));
        Assert.Equal(HttpStatusCode.NoContent, await server.Http.DeleteAsync(route).StatusAsync());
        await server.Http.GetAsync(route).IsProblemAsync(HttpStatusCode.NotFound);
    }

    [Fact]
    public async Task A_name_that_looks_like_a_formula_is_text_in_every_table()
    {
        string route = $"/api/campaigns/{await server.RunAsync(Samples.Simulated("=1+1"))}/tables";

        JsonArray tables = (await server.GetAsync(route)).AsArray();

        Assert.Contains("design.csv", tables.Select(name => (string?)name));
        foreach (JsonNode? table in tables)
        {
            string[] lines = (await server.Http.GetStringAsync($"{route}/{table}")).TrimEnd().Split('\n');
            Assert.All(lines[1..], line => Assert.StartsWith("'=1+1,", line));
        }

        JsonNode problem = await server.Http.GetAsync($"{route}/other.csv").IsProblemAsync(HttpStatusCode.NotFound);
        Assert.Contains("design.csv", (string?)problem["detail"]);
    }

    [Theory]
    [InlineData("utf-8", "application/x-www-form-urlencoded")]
    [InlineData("utf-8", "application/yaml")]
    [InlineData("utf-16", "application/octet-stream")]
    public async Task A_study_is_read_whatever_its_encoding_and_declared_type(string charset, string type)
    {
        var encoding = Encoding.GetEncoding(charset);
        var body = new ByteArrayContent([.. encoding.GetPreamble(), .. encoding.GetBytes(Samples.Design)]);
        body.Headers.ContentType = new(type);

        using HttpResponseMessage response = await server.Http.PostAsync("/api/design", body);

        JsonNode design = (await response.JsonAsync())["design"]!;
        Assert.Equal([75, 150, 75], design["patients"]!.AsArray().Select(count => (int)count!));
        Assert.Equal(18.75, (double)design["doses"]![1]!, 1e-4);
    }

    [Theory]
    [InlineData("/api/campaigns")]
    [InlineData("/api/design")]
    public async Task A_fault_in_a_study_comes_with_its_line_key_and_remedy(string route)
    {
        string study = Samples.Design.Replace("patients", "patiens");

        JsonNode problem = await server.PostAsync(route, study).IsProblemAsync(HttpStatusCode.BadRequest);

        Assert.Equal((5, "patiens"), ((int)problem["line"]!, (string?)problem["key"]));
        Assert.Contains("patients", (string?)problem["remedy"]);
    }

    [Theory]
    [InlineData("GET", "/api/campaigns/0123456789abcdef", 404)]
    [InlineData("GET", "/api/campaigns/no%20such/results", 404)]
    [InlineData("POST", "/api/campaigns/0123456789abcdef/cancel", 404)]
    [InlineData("GET", "/api/nothing", 404)]
    [InlineData("PUT", "/api/campaigns", 405)]
    [InlineData("POST", "/api/campaigns", 400)]
    [InlineData("GET", "/?page=first", 400)]
    [InlineData("GET", "/new?example=none", 404)]
    public async Task A_wrong_request_gets_problem_details(string method, string route, int status)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), route);

        JsonNode problem = await server.Http.SendAsync(request).IsProblemAsync((HttpStatusCode)status);

        Assert.EndsWith(".", (string?)problem["detail"]);
    }

    [Fact]
    public async Task The_OpenApi_description_has_every_route_of_the_manual_and_no_other()
    {
        JsonNode description = await server.GetAsync("/openapi/v1.json");

        IEnumerable<string> described = description["paths"]!.AsObject().SelectMany(
            path => path.Value!.AsObject(), (path, method) => $"{method.Key.ToUpperInvariant()} {path.Key}");

        IEnumerable<string> documented = File.ReadLines(Repository.PathOf("docs/reference/api.md"))
            .Where(line => line.StartsWith("| `", StringComparison.Ordinal))
            .Select(line => line.Split('`')[1])
            .Where(route => route.Contains(" /api/", StringComparison.Ordinal));
        Assert.Equal(documented.Order(), described.Order());
    }

    [Fact]
    public async Task The_OpenApi_description_has_the_schema_of_every_field_of_the_results()
    {
        string study = File.ReadAllText(Repository.PathOf("tests/Client.Tests/Released/rival.yaml"));
        JsonNode description = await server.GetAsync("/openapi/v1.json");
        JsonNode Schema(string route, string method) =>
            description["paths"]![route]![method]!["responses"]!["200"]!["content"]!["application/json"]!["schema"]!;
        var check = new SchemaCheck(description);

        JsonNode results = await server.GetAsync($"/api/campaigns/{await server.RunAsync(study)}/results");
        using HttpResponseMessage design = await server.PostAsync("/api/design", Samples.Design.Replace("150", "inf"));

        Assert.Empty(check.Faults(results, Schema("/api/campaigns/{id}/results", "get")));
        Assert.Empty(check.Faults(await design.JsonAsync(), Schema("/api/design", "post")));
        Assert.Contains(".design is missing", check.Faults(results, Schema("/api/design", "post")));
    }
}
