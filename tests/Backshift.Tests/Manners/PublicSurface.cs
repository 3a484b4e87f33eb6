using System.Collections;
using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.ExceptionServices;
using System.Text.Json.Serialization;
using Backshift.Files;
using Backshift.Reports;

namespace Backshift.Tests.Manners;

/// <summary>
/// The libraries' public types, with instances of each. They are found by calling every public member, starting from a
/// few seeds, so a new type is tested without being listed.
/// </summary>
public sealed class PublicSurface : IDisposable
{
    private const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly Assembly[] Libraries =
    [
        typeof(InputException).Assembly,
        typeof(TableFile).Assembly,
        typeof(Report).Assembly,
    ];

    private readonly List<object> instances = [];
    private readonly SampleArguments arguments;

    public PublicSurface()
    {
        arguments = new SampleArguments(instances);
        instances.AddRange(Seeds.All());
        foreach (MethodBase member in Types.SelectMany(MembersOf).Where(member => !NeedsInstance(member)))
        {
            Explore(member, target: null);
        }

        // The list grows as it is read.
        for (int i = 0; i < instances.Count; i++)
        {
            object instance = instances[i];
            Keep(instance is IEnumerable items ? items.Cast<object>().FirstOrDefault() : null);
            foreach (MethodInfo method in instance.GetType().GetMethods(BindingFlags.Public | BindingFlags.Instance))
            {
                Explore(Closed(method), instance);
            }
        }
    }

    /// <summary>All but enumerations, and the serializer's metadata and converters, which only it calls.</summary>
    public static Type[] Types { get; } =
    [
        .. Libraries
            .SelectMany(library => library.ExportedTypes)
            .Where(type => !type.IsEnum && !type.IsAssignableTo(typeof(JsonSerializerContext)))
            .Where(type => !type.IsAssignableTo(typeof(JsonConverter))),
    ];

    public IReadOnlyList<object> Instances => instances;

    /// <summary>The constructors, methods and accessors that a type declares, with any type arguments chosen.</summary>
    public static IEnumerable<MethodBase> MembersOf(Type type)
    {
        if (type.IsGenericTypeDefinition)
        {
            type = type.MakeGenericType(Array.ConvertAll(type.GetGenericArguments(), TypeArgument));
        }

        IEnumerable<MethodBase> constructors = type.IsAbstract ? [] : type.GetConstructors();
        return constructors.Concat(type.GetMethods(Declared).Select(Closed));
    }

    /// <summary>The type as it is declared, without its type arguments.</summary>
    public static Type Definition(Type type) => type.IsGenericType ? type.GetGenericTypeDefinition() : type;

    /// <summary>An instance of each type that has the member, or just null for a member that needs none.</summary>
    public IEnumerable<object?> TargetsOf(MethodBase member)
    {
        if (!NeedsInstance(member))
        {
            return [null];
        }

        return instances.Where(member.DeclaringType!.IsInstanceOfType).DistinctBy(instance => instance.GetType());
    }

    public object?[] ArgumentsOf(MethodBase member) => Array.ConvertAll(member.GetParameters(), arguments.For);

    /// <summary>Calls a member, waits for any task that it returns, and throws what it throws.</summary>
    public static object? Call(MethodBase member, object? target, object?[] values)
    {
        try
        {
            object? result = Invoke(member, target, values);
            object? task = result?.GetType().GetMethod(nameof(ValueTask.AsTask))?.Invoke(result, null) ?? result;
            (task as Task)?.GetAwaiter().GetResult();
            return result;
        }
        catch (TargetInvocationException wrapper) when (wrapper.InnerException is { } error)
        {
            ExceptionDispatchInfo.Throw(error);
            throw;
        }
    }

    public void Dispose()
    {
        foreach (IDisposable instance in instances.OfType<IDisposable>())
        {
            instance.Dispose();
        }

        arguments.Dispose();
    }

    private static bool NeedsInstance(MethodBase member) => member is MethodInfo { IsStatic: false };

    private static MethodInfo Closed(MethodInfo method) =>
        method.IsGenericMethodDefinition
            ? method.MakeGenericMethod(Array.ConvertAll(method.GetGenericArguments(), TypeArgument))
            : method;

    private static Type TypeArgument(Type parameter) =>
        parameter.Name switch
        {
            "TTime" => typeof(DateOnly),
            "TValue" => typeof(double),
            _ => typeof(string),
        };

    /// <summary>Reflection cannot pass a span, but a compiled expression can convert an array to one.</summary>
    private static object? Invoke(MethodBase member, object? target, object?[] values)
    {
        ParameterInfo[] parameters = member.GetParameters();
        var constructor = member as ConstructorInfo;
        if (!parameters.Any(parameter => parameter.ParameterType.IsByRefLike))
        {
            return constructor is null ? member.Invoke(target, values) : constructor.Invoke(values);
        }

        Expression Argument(ParameterInfo parameter, object? value) =>
            value is null
                ? Expression.Default(parameter.ParameterType)
                : Expression.Convert(Expression.Constant(value), parameter.ParameterType);

        IEnumerable<Expression> passed = parameters.Zip(values, Argument);
        Expression call = constructor is null
            ? Expression.Call(target is null ? null : Expression.Constant(target), (MethodInfo)member, passed)
            : Expression.New(constructor, passed);
        return Expression.Lambda(call).Compile().DynamicInvoke();
    }

    private bool IsNew(Type type) =>
        Types.Contains(Definition(type)) && !instances.Exists(instance => instance.GetType() == type);

    private void Explore(MethodBase member, object? target)
    {
        if (member is MethodInfo method && !MayReturnNewType(method))
        {
            return;
        }

        try
        {
            object? result = Call(member, target, ArgumentsOf(member));
            Keep(result);
            Keep(result is IEnumerable items ? items.Cast<object>().FirstOrDefault() : null);
        }
        catch (Exception error)
        {
            // The sample arguments do not suit every member. A type that is never reached fails a test of its own.
            Keep(error);
        }
    }

    private bool MayReturnNewType(MethodInfo method) =>
        IsNew(method.ReturnType) || Array.Exists(method.ReturnType.GetGenericArguments(), IsNew);

    private void Keep(object? value)
    {
        if (value is not null && IsNew(value.GetType()))
        {
            instances.Add(value);
        }
    }
}
