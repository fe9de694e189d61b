using System.Reflection;
using System.Reflection.Emit;

namespace Tandem.Data;

/// <summary>
/// Finds out from compiled code which field holds a property's value. A name would not tell: <c>Total</c> may
/// return <c>_total</c> plus tax, and writing that back to the field would change the value.
/// </summary>
internal static class MemberFields
{
    public const BindingFlags Declared =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly Dictionary<short, OpCode> OpCodesByValue = typeof(OpCodes)
        .GetFields()
        .Select(field => (OpCode)field.GetValue(null)!)
        .ToDictionary(code => code.Value);

    // What a debug build adds to `return field;`, and the load of `this`.
    private static readonly OpCode[] Filler =
    [
        OpCodes.Nop,
        OpCodes.Ldarg_0,
        OpCodes.Stloc_0,
        OpCodes.Br_S,
        OpCodes.Ldloc_0,
        OpCodes.Ret,
    ];

    private static readonly OpCode[] ArgumentLoads =
    [
        OpCodes.Ldarg_1,
        OpCodes.Ldarg_2,
        OpCodes.Ldarg_3,
        OpCodes.Ldarg_S,
        OpCodes.Ldarga_S,
    ];

    public static IEnumerable<Type> Hierarchy(Type type)
    {
        for (var current = type; current is not null; current = current.BaseType)
        {
            yield return current;
        }
    }

    public static IEnumerable<FieldInfo> All(Type type) => Hierarchy(type).SelectMany(one => one.GetFields(Declared));

    /// <summary>The field that the getter returns as it is, or as a read-only view or copy. Otherwise null.</summary>
    public static FieldInfo? Behind(PropertyInfo property)
    {
        var steps = Read(property.GetMethod).FindAll(step => !Filler.Contains(step.Code));
        if (steps.Count is 0 or > 2 || steps[0].Code != OpCodes.Ldfld)
        {
            return null;
        }

        var isUnchanged = steps.Count == 1 || steps[1].Member?.Name is "AsReadOnly" or "ToList" or "ToArray";
        return isUnchanged ? steps[0].Member as FieldInfo : null;
    }

    public static IEnumerable<FieldInfo> UsedBy(PropertyInfo property) =>
        Read(property.GetMethod).Select(step => step.Member).OfType<FieldInfo>();

    /// <summary>A field that a getter fills is a cache.</summary>
    public static IEnumerable<FieldInfo> CachesOf(PropertyInfo property) =>
        Read(property.GetMethod)
            .Where(step => step.Code == OpCodes.Stfld)
            .Select(step => step.Member)
            .OfType<FieldInfo>();

    /// <summary>The fields that a constructor computes from its arguments.</summary>
    public static IEnumerable<FieldInfo> ComputedBy(ConstructorInfo constructor)
    {
        var usesArgument = false;
        foreach (var step in Read(constructor))
        {
            usesArgument |= ArgumentLoads.Contains(step.Code);
            if (step.Code == OpCodes.Stfld && usesArgument && step.Member is FieldInfo field)
            {
                yield return field;
            }

            // A statement ends with a store, or with the call of the base constructor.
            if (step.Code == OpCodes.Stfld || (step.Code == OpCodes.Call && step.Member is ConstructorInfo))
            {
                usesArgument = false;
            }
        }
    }

    /// <summary>Whether a constructor touches a field, itself or through other code of its class and base classes.</summary>
    public static bool IsUsedBy(FieldInfo field, ConstructorInfo constructor)
    {
        List<MethodBase> methods = [constructor];
        for (var index = 0; index < methods.Count; index++)
        {
            foreach (var member in Read(methods[index]).Select(step => step.Member).OfType<MemberInfo>())
            {
                if (member.HasSameMetadataDefinitionAs(field))
                {
                    return true;
                }

                var isOwn = member.DeclaringType?.IsAssignableFrom(constructor.DeclaringType) == true;
                if (isOwn && member is MethodBase called && !methods.Exists(called.HasSameMetadataDefinitionAs))
                {
                    methods.Add(called);
                }
            }
        }

        return false;
    }

    /// <summary>Sets a property through its setter, even a private one, or its field. Null if it has neither.</summary>
    public static Action<object, object?>? SetterOf(PropertyInfo property)
    {
        if (property.SetMethod is { } setter)
        {
            var invoker = MethodInvoker.Create(setter);
            return (owner, value) => invoker.Invoke(owner, value);
        }

        return Behind(property) is { } field ? SetterOf(field, property.PropertyType) : null;
    }

    public static Action<object, object?>? SetterOf(FieldInfo field, Type valueType)
    {
        var comparer = field.FieldType.GetProperty("Comparer");
        if (comparer is not null && field.FieldType.GetConstructor([valueType, comparer.PropertyType]) is { } copy)
        {
            // A set or a dictionary keeps the comparer that its initializer gave it.
            return (owner, value) =>
            {
                var kept = field.GetValue(owner) is { } initial ? comparer.GetValue(initial) : null;
                field.SetValue(owner, value is null ? null : copy.Invoke([value, kept]));
            };
        }

        if (field.FieldType.IsAssignableFrom(valueType))
        {
            return field.SetValue;
        }

        var isList = field.FieldType.IsGenericType && field.FieldType.GetGenericTypeDefinition() == typeof(List<>);
        if (isList && field.FieldType.GetConstructor([valueType]) is { } fromItems)
        {
            return (owner, value) => field.SetValue(owner, value is null ? null : fromItems.Invoke([value]));
        }

        return null;
    }

    private static List<Step> Read(MethodBase? method)
    {
        List<Step> steps = [];
        var code = method?.GetMethodBody()?.GetILAsByteArray() ?? [];
        var position = 0;
        while (position < code.Length)
        {
            var value = code[position] == 0xFE ? (short)(0xFE00 | code[position + 1]) : code[position];
            var operation = OpCodesByValue[value];
            position += operation.Size;

            MemberInfo? member = null;
            if (operation.OperandType is OperandType.InlineField or OperandType.InlineMethod)
            {
                var token = BitConverter.ToInt32(code, position);
                var methodArguments = method!.IsGenericMethod ? method.GetGenericArguments() : null;
                member = method.Module.ResolveMember(
                    token,
                    method.DeclaringType!.GenericTypeArguments,
                    methodArguments
                );
            }

            steps.Add(new(operation, member));
            position += OperandSize(operation, code, position);
        }

        return steps;
    }

    private static int OperandSize(OpCode operation, byte[] code, int position) =>
        operation.OperandType switch
        {
            OperandType.InlineNone => 0,
            OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
            OperandType.InlineVar => 2,
            OperandType.InlineI8 or OperandType.InlineR => 8,
            OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(code, position)),
            _ => 4,
        };

    private sealed record Step(OpCode Code, MemberInfo? Member);
}
