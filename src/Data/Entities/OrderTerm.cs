namespace Tandem.Data;

/// <summary>One column of a query's order.</summary>
internal readonly record struct OrderTerm(EntityColumn Column, bool IsDescending);
