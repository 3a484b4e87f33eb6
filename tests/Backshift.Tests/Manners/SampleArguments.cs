using System.Data;
using System.Data.Common;
using System.Linq.Expressions;
using System.Reflection;
using Backshift.Data;
using Backshift.Tests.Support;

namespace Backshift.Tests.Manners;

/// <summary>A plausible argument for any parameter of the public API.</summary>
/// <param name="instances">The instances of public types that are known so far.</param>
internal sealed class SampleArguments(List<object> instances) : IDisposable
{
    private const string Csv = "t,y\n1,3\n2,5\n3,4\n";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("backshift-");
    private int files;

    public object? For(ParameterInfo parameter)
    {
        if (parameter.HasDefaultValue)
        {
            return parameter.DefaultValue;
        }

        return parameter.Name switch
        {
            "path" when parameter.ParameterType == typeof(string) => NewFile(),
            "observation" => new double[] { 1 },
            _ => Of(parameter.ParameterType),
        };
    }

    public void Dispose() => folder.Delete(recursive: true);

    private static object? OfFramework(Type type)
    {
        object[] known =
        [
            "y",
            2,
            2L,
            0.5,
            ManySeries.Values(seed: 1, length: 60),
            new double[,]
            {
                { 1 },
            },
            new MemoryStream([.. Csv.Select(letter => (byte)letter)]),
            TextWriter.Null,
        ];
        return Array.Find(known, type.IsInstanceOfType);
    }

    private object? Of(Type type)
    {
        if (type.IsByRefLike)
        {
            return Of(type.GetGenericArguments()[0].MakeArrayType());
        }

        if ((instances.Find(type.IsInstanceOfType) ?? OfFramework(type)) is { } known)
        {
            return known;
        }

        if (type == typeof(Action<ColumnSelectors<string>>))
        {
            return (Action<ColumnSelectors<string>>)(columns => columns.Number("y", row => row.Length));
        }

        if (type == typeof(DbDataReader))
        {
            return new DataTable().CreateDataReader();
        }

        if (type.IsAssignableTo(typeof(Delegate)))
        {
            return Constant(type);
        }

        return type.IsValueType ? Activator.CreateInstance(type) : ListOfOne(type);
    }

    private Delegate Constant(Type type)
    {
        MethodInfo invoke = type.GetMethod(nameof(Action.Invoke))!;
        Expression body =
            invoke.ReturnType == typeof(void)
                ? Expression.Empty()
                : Expression.Constant(Of(invoke.ReturnType), invoke.ReturnType);
        var parameters = invoke.GetParameters().Select(parameter => Expression.Parameter(parameter.ParameterType));
        return Expression.Lambda(type, body, parameters).Compile();
    }

    /// <summary>An array of one item, as the sequence that is wanted; null if the type is none.</summary>
    private object? ListOfOne(Type type)
    {
        Type? item = type.GetElementType() ?? type.GetGenericArguments().FirstOrDefault();
        if (item is null || type.IsByRef)
        {
            return null;
        }

        var array = Array.CreateInstance(item, length: 1);
        array.SetValue(item == typeof((string, double[])) ? ("y", new double[1]) : Of(item), index: 0);
        if (PublicSurface.Definition(type) == typeof(IAsyncEnumerable<>))
        {
            MethodInfo convert = typeof(AsyncEnumerable).GetMethod(nameof(AsyncEnumerable.ToAsyncEnumerable))!;
            return convert.MakeGenericMethod(item).Invoke(null, [array]);
        }

        return type.IsInstanceOfType(array) ? array : null;
    }

    private string NewFile()
    {
        string path = Path.Combine(folder.FullName, Invariant($"{files++}.csv"));
        File.WriteAllText(path, Csv);
        return path;
    }
}
