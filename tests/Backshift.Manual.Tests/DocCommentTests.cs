using System.Xml.Linq;

namespace Backshift.Manual.Tests;

/// <summary>The examples in the libraries' doc comments compile.</summary>
public sealed class DocCommentTests
{
    /// <summary>What an example may take as given.</summary>
    private const string Givens = """
        Series sales => null!;
        Series returns => null!;
        Table table => null!;
        Table later => null!;
        IEnumerable<NamedTable> each => [];
        (DateTime Placed, decimal Total)[] orders => [];
        CancellationToken token => default;
        """;

    private static readonly string[] MainTypes =
    [
        "Arima.ArimaModel",
        "Arima.ArimaSearch",
        "Data.NamedTable",
        "Data.Series",
        "Data.SeriesExtensions",
        "Data.Table",
        "Files.SavedModel",
        "Files.TableFile",
        "Forecasting.Backtest",
        "Forecasting.Batch",
        "Forecasting.Forecaster",
        "Inference.FittedModel",
        "Inference.Forecast",
        "LongMemory.ArfimaModel",
        "Multivariate.VarModel",
        "Panel.PanelModel",
        "Processes.ArmaProcess",
        "Regression.RegressionModel",
        "Reports.Report",
        "Serialization.ModelSerializer",
        "StateSpace.StateSpaceModel",
        "Volatility.GarchModel",
    ];

    [Fact]
    public void Each_main_type_has_an_example_that_compiles()
    {
        XElement[] members = [.. LocalFeed.Libraries.SelectMany(DocumentedMembers)];
        string Method(string type, int number)
        {
            XElement member = members.Single(member => member.Attribute("name")!.Value == $"T:Backshift.{type}");
            XElement? code = member.Element("example")?.Element("code");
            Assert.True(code is not null, $"{type} has no example.");
            return $"async Task Example{number}() {{ await Task.Yield(); {code.Value} }}";
        }

        IEnumerable<string> usings = MainTypes.Select(type => $"using Backshift.{type.Split('.')[0]};").Distinct();
        string[] lines = [.. usings, "return;", "class Examples {", Givens, .. MainTypes.Select(Method), "}"];
        using var workspace = new Workspace();

        SampleCompiler.Compile(string.Join('\n', lines), Path.Combine(workspace.Folder, "Examples.dll"));
    }

    private static IEnumerable<XElement> DocumentedMembers(string library) =>
        XDocument.Load(Path.Combine(AppContext.BaseDirectory, library + ".xml")).Descendants("member");
}
