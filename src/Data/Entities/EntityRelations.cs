using System.Linq.Expressions;
using System.Reflection;

namespace Tandem.Data;

/// <summary>Loads a relation for one entity or a whole list, in one query either way.</summary>
public static class EntityRelations
{
    /// <summary>Sets each owner's list to the entities that refer to it, in the order of their keys.</summary>
    /// <param name="session">The session.</param>
    /// <param name="owners">Such as orders.</param>
    /// <param name="list">Their property, such as <c>order => order.Lines</c>. It needs a setter, which may be private.</param>
    /// <param name="foreignKey">The other side's reference, such as <c>line => line.OrderId</c>.</param>
    public static async Task LoadManyAsync<TOwner, TItem>(
        this EntitySession session,
        IReadOnlyCollection<TOwner> owners,
        Expression<Func<TOwner, IEnumerable<TItem>?>> list,
        Expression<Func<TItem, object?>> foreignKey
    )
        where TOwner : class
        where TItem : class
    {
        // An owner that was just added gets its key with the flush.
        await session.FlushAsync();
        var key = session.Maps.Of(typeof(TOwner)).Key;
        var reference = SqlTranslator.ColumnOf(foreignKey, session.Maps);
        var property = PropertyOf(list);

        var items = await session.Query<TItem>().WhereIn(reference, owners.Select(key.Get)).ToListAsync();
        var itemsByOwner = items.ToLookup(item => NormalizeKey(reference.Get(item)));
        foreach (var owner in owners)
        {
            property.SetValue(owner, itemsByOwner[NormalizeKey(key.Get(owner))].ToList());
        }
    }

    /// <summary>Sets each owner's property to the entity that it refers to, or to null.</summary>
    /// <param name="session">The session.</param>
    /// <param name="owners">Such as order lines.</param>
    /// <param name="target">Their property, such as <c>line => line.Order</c>. It needs a setter, which may be private.</param>
    /// <param name="foreignKey">Their reference, such as <c>line => line.OrderId</c>.</param>
    public static async Task LoadOneAsync<TOwner, TTarget>(
        this EntitySession session,
        IReadOnlyCollection<TOwner> owners,
        Expression<Func<TOwner, TTarget?>> target,
        Expression<Func<TOwner, object?>> foreignKey
    )
        where TOwner : class
        where TTarget : class
    {
        var key = session.Maps.Of(typeof(TTarget)).Key;
        var reference = SqlTranslator.ColumnOf(foreignKey, session.Maps);
        var property = PropertyOf(target);

        var targets = await session.Query<TTarget>().WhereIn(key, owners.Select(reference.Get)).ToListAsync();
        var targetsByKey = targets.ToLookup(entity => NormalizeKey(key.Get(entity)));
        foreach (var owner in owners)
        {
            property.SetValue(owner, targetsByKey[NormalizeKey(reference.Get(owner))].FirstOrDefault());
        }
    }

    // A foreign key may be an int where the key is a long, and boxed they are never equal.
    private static object? NormalizeKey(object? key) => key is int number ? (long)number : key;

    private static PropertyInfo PropertyOf(LambdaExpression lambda)
    {
        if (
            RowExpressions.Unwrap(lambda.Body)
            is not MemberExpression { Member: PropertyInfo { CanWrite: true } property }
        )
        {
            throw new NotSupportedException($"{lambda} must name a property that has a setter.");
        }

        return property;
    }
}
