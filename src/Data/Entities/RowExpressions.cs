using System.Linq.Expressions;
using System.Reflection;

namespace Tandem.Data;

/// <summary>Tells the parts of a query's lambda that depend on the row from those that C# can evaluate.</summary>
internal static class RowExpressions
{
    /// <summary>
    /// Removes the conversions that the compiler adds: to a wider type, from an enum, and from an array to a span.
    /// </summary>
    public static Expression Unwrap(Expression node) =>
        node switch
        {
            UnaryExpression { NodeType: ExpressionType.Convert } conversion => Unwrap(conversion.Operand),
            MethodCallExpression { Method.Name: "op_Implicit", Type.IsByRefLike: true } conversion => Unwrap(
                conversion.Arguments[0]
            ),
            _ => node,
        };

    public static bool UsesRow(Expression node)
    {
        var finder = new RowFinder();
        finder.Visit(node);
        return finder.IsFound;
    }

    /// <summary>The value of an expression that does not use the row.</summary>
    public static object? Evaluate(Expression node)
    {
        // Constants and captured variables are most of them, and need no compiling.
        if (node is ConstantExpression constant)
        {
            return constant.Value;
        }

        if (node is MemberExpression { Member: FieldInfo field, Expression: ConstantExpression closure })
        {
            return field.GetValue(closure.Value);
        }

        var lambda = Expression.Lambda<Func<object?>>(Expression.Convert(node, typeof(object)));
        return lambda.Compile(preferInterpretation: true).Invoke();
    }

    /// <summary>Looks for a parameter that no lambda inside the expression declares. That is the row.</summary>
    private sealed class RowFinder : ExpressionVisitor
    {
        private readonly HashSet<ParameterExpression> _innerParameters = [];

        public bool IsFound { get; private set; }

        protected override Expression VisitLambda<T>(Expression<T> node)
        {
            _innerParameters.UnionWith(node.Parameters);
            return base.VisitLambda(node);
        }

        protected override Expression VisitParameter(ParameterExpression node)
        {
            IsFound |= !_innerParameters.Contains(node);
            return node;
        }
    }
}
