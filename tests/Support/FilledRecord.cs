using System.Collections;
using System.Reflection;
using Vbn.Core.Random;

namespace Vbn.Tests;

/// <summary>Makes records in which every field has a value of its own, and lists the fields of any record, however deep.</summary>
/// <param name="round">Picks the enum members and the flags, so that enough rounds meet them all.</param>
internal sealed class FilledRecord(int round)
{
    private const BindingFlags Instance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private readonly RandomStream random = new((ulong)round + 1);
    private int counter;

    public T Make<T>() => (T)Make(typeof(T));

    /// <summary>Each as "path = value".</summary>
    public static IEnumerable<string> Fields(object? value, string path) => value switch
    {
        null or IConvertible => [$"{path} = {value}"],
        IEnumerable items => items.Cast<object>().SelectMany((item, index) => Fields(item, $"{path}[{index}]")),
        _ => FieldsOf(value.GetType()).SelectMany(field =>
            Fields(field.GetValue(value), $"{path}.{field.Name.TrimStart('<').Split('>')[0]}")),
    };

    private static IEnumerable<FieldInfo> FieldsOf(Type? type) =>
        type is null ? [] : type.GetFields(Instance | BindingFlags.DeclaredOnly).Concat(FieldsOf(type.BaseType));

    private object Make(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        counter++;
        if (type == typeof(bool))
        {
            return random.NextBelow(2) == 0;
        }

        if (type.IsPrimitive)
        {
            return Convert.ChangeType(type == typeof(byte) ? counter % byte.MaxValue : counter, type);
        }

        if (type == typeof(string))
        {
            return $"text{counter}";
        }

        if (type.IsEnum)
        {
            Array members = Enum.GetValues(type);
            return members.GetValue(round % members.Length)!;
        }

        if (type == typeof(Body))
        {
            return new Body(counter) { Label = $"body{counter}" };
        }

        return type.IsAssignableTo(typeof(IEnumerable)) ? MakeCollection(type) : MakeRecord(type);
    }

    private object MakeCollection(Type type)
    {
        if (type.IsArray)
        {
            var array = Array.CreateInstanceFromArrayType(type, 1);
            array.SetValue(Make(type.GetElementType()!), 0);
            return array;
        }

        Type[] parts = type.GenericTypeArguments;
        Type standIn = parts.Length == 2 ? typeof(Dictionary<,>) : typeof(List<>);
        object collection = Activator.CreateInstance(type.IsInterface ? standIn.MakeGenericType(parts) : type)!;
        if (collection is IDictionary dictionary)
        {
            dictionary[Make(parts[0])] = Make(parts[1]);
        }
        else
        {
            ((IList)collection).Add(Make(parts[0]));
        }

        return collection;
    }

    private object MakeRecord(Type type)
    {
        ConstructorInfo? constructor = type.GetConstructors(Instance)
            .Where(candidate => candidate.GetParameters().All(parameter => parameter.ParameterType != type))
            .MaxBy(candidate => candidate.GetParameters().Length);
        object record = constructor?.Invoke([.. constructor.GetParameters().Select(parameter => Make(parameter.ParameterType))])
            ?? Activator.CreateInstance(type)!;
        foreach (PropertyInfo property in type.GetProperties(Instance).Where(property => property.CanWrite))
        {
            property.SetValue(record, Make(property.PropertyType));
        }

        return record;
    }
}
