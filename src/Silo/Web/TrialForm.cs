using DoseGrain.Studies;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.OpenApi;

namespace DoseGrain.Silo.Web;

/// <summary>The form that brings a study, a trial's data and the options on how to read them.</summary>
internal static class TrialForm
{
    /// <summary>Far more than a header or a cell's value takes.</summary>
    public const int OptionBytes = 4096;

    public static FormField StudyField { get; } =
        new("study", "A study file, YAML or JSON.", StudyLimits.FileBytes) { IsFile = true, Required = true };

    public static FormField[] Fields { get; } =
    [
        StudyField,
        new("data", "CSV, TSV, Excel or SAS transport (.xpt), with patients or dose groups.", StudyLimits.DataBytes)
        {
            IsFile = true,
            Required = true,
        },
        new("covariance", "The covariance matrix of estimates by dose, under a header row.", StudyLimits.FileBytes)
        {
            IsFile = true,
        },
        .. ReadingOption.All.Select(each =>
            new FormField(each.Name, each.Description, OptionBytes) { Repeats = each.Repeats }),
    ];

    public static RouteHandlerBuilder TakesTrial(this RouteHandlerBuilder route, FormField[] fields) => route
        .WithMetadata(new Marker())
        .ProducesProblem(StatusCodes.Status400BadRequest)
        .ProducesProblem(StatusCodes.Status413PayloadTooLarge)
        .ProducesProblem(StatusCodes.Status415UnsupportedMediaType)
        .AddOpenApiOperationTransformer((operation, _, _) =>
        {
            operation.RequestBody = Describe(fields);
            return Task.CompletedTask;
        });

    /// <exception cref="InputException">The study, the data or an option has a fault.</exception>
    public static (Study Study, DataFile Data) Read(ILookup<string, FormPart> form)
    {
        FormPart dataFile = form["data"].Single();
        Study study = ReadStudy(form);
        DataOptions given = ReadingOption.Read(option => form[option.Name].Select(part => part.Text));
        if (form["covariance"].SingleOrDefault() is { } covariance)
        {
            given = given with { CovarianceFile = covariance.Source, CovarianceContent = covariance.Bytes };
        }

        return (study, DataFile.Parse(dataFile.Bytes, dataFile.Source, study.Design, given.Over(study.Data)));
    }

    /// <exception cref="StudyException">The study has a fault.</exception>
    public static Study ReadStudy(ILookup<string, FormPart> form)
    {
        FormPart file = form[StudyField.Name].Single();
        return Study.ParseDesign(file.Bytes, file.Source);
    }

    private static OpenApiRequestBody Describe(FormField[] fields)
    {
        var form = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Properties = fields.ToDictionary(field => field.Name, IOpenApiSchema (field) => Describe(field)),
            Required = fields.Where(field => field.Required).Select(field => field.Name).ToHashSet(),
        };
        return new OpenApiRequestBody
        {
            Required = true,
            Content = new Dictionary<string, OpenApiMediaType> { ["multipart/form-data"] = new() { Schema = form } },
        };
    }

    private static OpenApiSchema Describe(FormField field) => new()
    {
        Description = field.Description,
        Type = field.Repeats ? JsonSchemaType.Array : JsonSchemaType.String,
        Items = field.Repeats ? new OpenApiSchema { Type = JsonSchemaType.String } : null,
        Format = field.IsFile ? "binary" : null,
    };

    /// <summary>Marks a route that handles patients' data or a randomisation list, and makes room for data.</summary>
    internal sealed class Marker : IRequestSizeLimitMetadata
    {
        /// <summary>The data, the study, the covariance, and as much again as a study for the options.</summary>
        public long? MaxRequestBodySize => StudyLimits.DataBytes + (3 * StudyLimits.FileBytes);
    }
}
