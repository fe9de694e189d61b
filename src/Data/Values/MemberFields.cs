using System.Buffers.Binary;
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

    private const byte TwoByteOpCodePrefix = 0xFE;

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

    public static IEnumerable<FieldInfo> All(Type type) =>
        Hierarchy(type).SelectMany(owner => owner.GetFields(Declared));

    /// <summary>The field that the getter returns as it is, or as a read-only view or copy. Otherwise null.</summary>
    public static FieldInfo? BackingFieldOf(PropertyInfo property)
    {
        var instructions = Disassemble(property.GetMethod).FindAll(instruction => !Filler.Contains(instruction.Code));
        if (instructions.Count is 0 or > 2 || instructions[0].Code != OpCodes.Ldfld)
        {
            return null;
        }

        var isUnchanged =
            instructions.Count == 1 || instructions[1].Member?.Name is "AsReadOnly" or "ToList" or "ToArray";
        return isUnchanged ? instructions[0].Member as FieldInfo : null;
    }

    /// <summary>The fields that a getter reads or assigns.</summary>
    public static IEnumerable<FieldInfo> UsedByGetter(PropertyInfo property) =>
        Disassemble(property.GetMethod).Select(instruction => instruction.Member).OfType<FieldInfo>();

    /// <summary>The fields that a getter assigns, which makes them caches.</summary>
    public static IEnumerable<FieldInfo> CachedByGetter(PropertyInfo property) =>
        Disassemble(property.GetMethod)
            .Where(instruction => instruction.Code == OpCodes.Stfld)
            .Select(instruction => instruction.Member)
            .OfType<FieldInfo>();

    /// <summary>The fields that a constructor computes from its arguments.</summary>
    public static IEnumerable<FieldInfo> ComputedBy(ConstructorInfo constructor)
    {
        var usesArgument = false;
        foreach (var instruction in Disassemble(constructor))
        {
            usesArgument |= ArgumentLoads.Contains(instruction.Code);
            if (instruction.Code == OpCodes.Stfld && usesArgument && instruction.Member is FieldInfo field)
            {
                yield return field;
            }

            // A statement ends with a store, or with the call of the base constructor.
            if (
                instruction.Code == OpCodes.Stfld
                || (instruction.Code == OpCodes.Call && instruction.Member is ConstructorInfo)
            )
            {
                usesArgument = false;
            }
        }
    }

    /// <summary>
    /// Whether a constructor touches a field, itself or through other code of its class and base classes.
    /// </summary>
    public static bool IsTouchedBy(FieldInfo field, ConstructorInfo constructor)
    {
        List<MethodBase> methods = [constructor];
        for (var index = 0; index < methods.Count; index++)
        {
            foreach (
                var member in Disassemble(methods[index]).Select(instruction => instruction.Member).OfType<MemberInfo>()
            )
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

        return BackingFieldOf(property) is { } field ? SetterOf(field, property.PropertyType) : null;
    }

    public static Action<object, object?>? SetterOf(FieldInfo field, Type valueType)
    {
        var comparer = field.FieldType.GetProperty("Comparer");
        if (comparer is not null && field.FieldType.GetConstructor([valueType, comparer.PropertyType]) is { } copy)
        {
            // A set or a dictionary keeps the comparer that its initializer gave it.
            return (owner, value) =>
            {
                var initialComparer = field.GetValue(owner) is { } initial ? comparer.GetValue(initial) : null;
                field.SetValue(owner, value is null ? null : copy.Invoke([value, initialComparer]));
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

    private static List<Instruction> Disassemble(MethodBase? method)
    {
        List<Instruction> instructions = [];
        var code = method?.GetMethodBody()?.GetILAsByteArray() ?? [];
        var position = 0;
        while (position < code.Length)
        {
            var operation = OpCodeAt(code, position);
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

            instructions.Add(new Instruction(operation, member));
            position += OperandSize(operation, code, position);
        }

        return instructions;
    }

    private static OpCode OpCodeAt(byte[] code, int position)
    {
        if (code[position] == TwoByteOpCodePrefix)
        {
            return OpCodesByValue[BinaryPrimitives.ReadInt16BigEndian(code.AsSpan(position))];
        }

        return OpCodesByValue[code[position]];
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

    private sealed record Instruction(OpCode Code, MemberInfo? Member);
}
