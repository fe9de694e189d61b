using System.Collections;
using System.Linq.Expressions;
using System.Reflection;

namespace Tandem.Data;

/// <summary>Turns lambdas over one entity into SQL. Every value becomes a parameter, and null compares as it does in C#.</summary>
internal sealed class SqlTranslator(EntityMap map)
{
    private static readonly Dictionary<ExpressionType, string> Operators = new()
    {
        [ExpressionType.AndAlso] = "AND",
        [ExpressionType.OrElse] = "OR",
        [ExpressionType.LessThan] = "<",
        [ExpressionType.LessThanOrEqual] = "<=",
        [ExpressionType.GreaterThan] = ">",
        [ExpressionType.GreaterThanOrEqual] = ">=",
        [ExpressionType.Add] = "+",
        [ExpressionType.Subtract] = "-",
        [ExpressionType.Multiply] = "*",
        [ExpressionType.Divide] = "/",
        [ExpressionType.Modulo] = "%",
    };

    private readonly List<object> _values = [];

    public object[] Values => [.. _values];

    public static EntityColumn ColumnOf(LambdaExpression lambda, EntityMaps maps) =>
        Unwrap(lambda.Body) is MemberExpression { Expression: ParameterExpression } member
            ? maps.Of(lambda.Parameters[0].Type).ColumnOf(member.Member)
            : throw new NotSupportedException($"{lambda} must name a property.");

    /// <summary>Without the conversions that the compiler adds: to a wider type, from an enum, and from an array to a span.</summary>
    public static Expression Unwrap(Expression node) =>
        node switch
        {
            UnaryExpression { NodeType: ExpressionType.Convert } conversion => Unwrap(conversion.Operand),
            MethodCallExpression { Method.Name: "op_Implicit", Type.IsByRefLike: true } conversion => Unwrap(
                conversion.Arguments[0]
            ),
            _ => node,
        };

    /// <summary>The values that are not null, as an array of their own type. Null if there are none.</summary>
    public static Array? ArrayOf(IEnumerable values)
    {
        var items = values.OfType<object>().Select(EntityColumn.ToParameter).Distinct().ToArray();
        var array = items.Length == 0 ? null : Array.CreateInstance(items[0].GetType(), items.Length);
        Array.Copy(items, array ?? items, items.Length);
        return array;
    }

    public string Parameter(object? value, string cast = "")
    {
        if (value is null)
        {
            return "NULL";
        }

        _values.Add(EntityColumn.ToParameter(value));
        return $"${_values.Count}{cast}";
    }

    /// <summary>A value that is compared with a column or written to it.</summary>
    public string ParameterFor(EntityColumn? column, object? value)
    {
        // A typed id may have been converted to its number or text in the lambda already.
        if (column is ConvertedColumn converted && column.ValueType.IsInstanceOfType(value))
        {
            return Parameter(converted.ToStored(value), column.Cast);
        }

        return Parameter(value, column?.Cast ?? "");
    }

    public string In(string column, IEnumerable values) =>
        $"({(ArrayOf(values) is { } array ? $"{column} = ANY({Parameter(array)})" : "false")}{(values.Cast<object?>().Contains(null) ? $" OR {column} IS NULL" : "")})";

    public string Translate(Expression node, EntityColumn? column = null) =>
        !UsesRow(node)
            ? ParameterFor(column, Evaluate(node))
            : node switch
            {
                UnaryExpression { NodeType: ExpressionType.Convert } conversion
                    when IsFractional(conversion.Type) && !IsFractional(conversion.Operand.Type) =>
                    $"{Translate(conversion.Operand)}::numeric",
                UnaryExpression { NodeType: ExpressionType.Convert } conversion
                    when IsFractional(conversion.Type) || !IsFractional(conversion.Operand.Type) => Translate(
                    conversion.Operand
                ),
                MemberExpression { Expression: ParameterExpression } member => map.ColumnOf(member.Member)
                    .Name.ToString(),
                MemberExpression { Member.Name: "Value", Expression: { } inner }
                    when Nullable.GetUnderlyingType(inner.Type) is not null => Translate(inner),
                MemberExpression { Member.Name: "HasValue", Expression: { } inner } =>
                    $"({Translate(inner)} IS NOT NULL)",
                UnaryExpression { NodeType: ExpressionType.Not } negation when negation.Type == typeof(bool) =>
                    $"({Translate(negation.Operand)} IS NOT TRUE)",
                BinaryExpression { NodeType: ExpressionType.Equal or ExpressionType.NotEqual } comparison => Equality(
                    comparison
                ),
                BinaryExpression { NodeType: ExpressionType.Coalesce } either =>
                    $"coalesce({Translate(either.Left)}, {Translate(either.Right)})",
                BinaryExpression { NodeType: ExpressionType.Add } joined when joined.Type == typeof(string) =>
                    $"concat({Translate(joined.Left)}, {Translate(joined.Right)})",
                BinaryExpression binary when Operators.TryGetValue(binary.NodeType, out var symbol) => Binary(
                    binary,
                    symbol
                ),
                MethodCallExpression call => Call(call),
                _ => throw Unsupported(node),
            };

    private static bool IsFractional(Type type) =>
        Type.GetTypeCode(Nullable.GetUnderlyingType(type) ?? type)
            is TypeCode.Decimal
                or TypeCode.Double
                or TypeCode.Single;

    private static NotSupportedException Unsupported(Expression node) =>
        new($"{node} cannot be turned into SQL. Write this query with Dapper, on the unit of work's connection.");

    private static bool UsesRow(Expression node)
    {
        var finder = new RowFinder();
        finder.Visit(node);
        return finder.IsFound;
    }

    private static object? Evaluate(Expression node) =>
        node switch
        {
            ConstantExpression constant => constant.Value,
            MemberExpression { Member: FieldInfo field, Expression: ConstantExpression closure } => field.GetValue(
                closure.Value
            ),
            _ => Expression
                .Lambda<Func<object?>>(Expression.Convert(node, typeof(object)))
                .Compile(preferInterpretation: true)(),
        };

    // In `name == null || row.Name.Contains(name)` the right side must not even be looked at when the left decides.
    private string Binary(BinaryExpression binary, string symbol) =>
        symbol is "AND" or "OR" && !UsesRow(binary.Left)
            ? (
                (bool)Evaluate(binary.Left)! == (symbol == "OR")
                    ? (symbol == "OR" ? "true" : "false")
                    : Translate(binary.Right)
            )
            : $"({Translate(binary.Left)} {symbol} {Translate(binary.Right)})";

    private string Equality(BinaryExpression comparison)
    {
        var (row, other) = UsesRow(comparison.Left)
            ? (comparison.Left, comparison.Right)
            : (comparison.Right, comparison.Left);
        var left = Translate(row);
        var right = Translate(other, ColumnIn(row));
        var isEqual = comparison.NodeType == ExpressionType.Equal;

        // Only = can use an index.
        return right == "NULL"
            ? $"({left} IS {(isEqual ? "" : "NOT ")}NULL)"
            : $"({left} {(!isEqual ? "IS DISTINCT FROM" : UsesRow(other) ? "IS NOT DISTINCT FROM" : "=")} {right})";
    }

    private EntityColumn? ColumnIn(Expression node) =>
        Unwrap(node) is MemberExpression { Expression: ParameterExpression } member
            ? map.ColumnOf(member.Member)
            : null;

    private string RowContains(Expression collection, Expression item)
    {
        if (ColumnIn(collection) is not ConvertedColumn { CatalogColumn.IsJson: true } column)
        {
            return $"({Translate(item)} = ANY({Translate(Unwrap(collection))}))";
        }

        if (UsesRow(item))
        {
            throw Unsupported(item);
        }

        var json = Parameter(map.Values.WriteAs(Evaluate(item), item.Type), "::jsonb");
        return $"({json} IN (SELECT jsonb_array_elements({column.Name}::jsonb)))";
    }

    private string ListContains(IEnumerable values, Expression item)
    {
        if (ColumnIn(item) is not ConvertedColumn { CatalogColumn.IsJson: true } column)
        {
            return In(Translate(item), values);
        }

        var stored = values.Cast<object?>().Select(column.ToStored).ToArray();
        var texts = Parameter(stored.OfType<string>().ToArray(), "::jsonb[]");
        return $"({column.Name}::jsonb = ANY({texts}){(stored.Contains(null) ? $" OR {column.Name} IS NULL" : "")})";
    }

    private string Call(MethodCallExpression call)
    {
        var (target, arguments) =
            call.Object is null && call.Arguments.Count > 0
                ? (call.Arguments[0], call.Arguments.Skip(1).ToList())
                : (call.Object, [.. call.Arguments]);
        if (
            call.Object?.Type == typeof(string)
            && call.Method.Name is "StartsWith" or "EndsWith" or "Contains"
            && !arguments.Exists(UsesRow)
        )
        {
            var text = Names.EscapeLike(
                Evaluate(arguments[0])?.ToString() ?? throw new ArgumentException($"The text in {call} is null.")
            );
            var ignoresCase =
                arguments.Count > 1
                && Evaluate(arguments[1])
                    is StringComparison.OrdinalIgnoreCase
                        or StringComparison.InvariantCultureIgnoreCase
                        or StringComparison.CurrentCultureIgnoreCase;
            return $"({Translate(target!)} {(ignoresCase ? "ILIKE" : "LIKE")} {Parameter($"{(call.Method.Name == "StartsWith" ? "" : "%")}{text}{(call.Method.Name == "EndsWith" ? "" : "%")}")})";
        }

        return call.Method.Name != "Contains"
            || target is null
            || arguments is not ([_] or [_, ConstantExpression { Value: null }])
            || target.Type == typeof(string)
                ? throw Unsupported(call)
            : UsesRow(target) ? RowContains(target, arguments[0])
            : ListContains((IEnumerable)Evaluate(Unwrap(target))!, arguments[0]);
    }

    private sealed class RowFinder : ExpressionVisitor
    {
        private readonly HashSet<ParameterExpression> _inner = [];

        public bool IsFound { get; private set; }

        protected override Expression VisitLambda<T>(Expression<T> node)
        {
            _inner.UnionWith(node.Parameters);
            return base.VisitLambda(node);
        }

        protected override Expression VisitParameter(ParameterExpression node)
        {
            IsFound |= !_inner.Contains(node);
            return node;
        }
    }
}
