using System.Xml.Linq;
using Backshift.Inference;
using Backshift.Reports;

namespace Backshift.Tests.Reports;

internal static class HtmlPage
{
    /// <summary>The body of a result's page, which is well-formed XML.</summary>
    public static XElement Body(IDescribable result)
    {
        string afterHead = result.ToHtml().Split("</head>")[1];
        return XElement.Parse(afterHead.Split("</html>")[0]);
    }
}
