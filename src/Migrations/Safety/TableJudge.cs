using System.Text.RegularExpressions;

namespace Tandem.Migrations;

/// <summary>Finds the hazards in what a rehearsed statement did to one live table or view.</summary>
/// <param name="effect">What the statement did.</param>
/// <param name="table">The table as it was before.</param>
/// <param name="isLarge">Whether it has many rows in the real database.</param>
internal sealed partial class TableJudge(Effect effect, Relation table, bool isLarge)
{
    private const RegexOptions IgnoreCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private readonly List<Hazard> _hazards = [];
    private readonly Relation? _after = effect.After.Relations.GetValueOrDefault(table.Id);

    // A partition's hazards are told once, as its table's.
    private readonly Relation _root = effect.Before.Relations.GetValueOrDefault(table.RootId, table);
    private bool _hasRetypedColumn;
    private bool _hasDroppedColumn;

    private string Name => _root.ToString();

    private bool IsRewritten => _after!.FileNode != table.FileNode;

    private bool IsScanned => _after!.Scans > table.Scans;

    private LockMode Lock => effect.After.StrongestLockOn(table.Id);

    private bool HoldsBlockingLock => Lock >= LockMode.Share;

    private bool BlocksWrites => effect.AreLocksKnown ? HoldsBlockingLock : !effect.Says("CONCURRENTLY");

    public List<Hazard> Find()
    {
        if (_after is null)
        {
            return
            [
                table.IsView
                    ? Hazards.DropView($"{table}") with
                    {
                        UnlessViewNamed = table.Sql,
                    }
                    : Hazards.DropTable($"{table}"),
            ];
        }

        JudgeName(_after);
        JudgeOldColumns();
        JudgeNewColumns();
        JudgeIndexes();
        JudgeConstraints();
        if (_hazards.Count == 0 && FindOtherHazard() is { } other)
        {
            AddWithLock(other);
        }

        return _hazards;
    }

    private void JudgeName(Relation after)
    {
        if (after.Name != table.Name || after.SchemaId != table.SchemaId)
        {
            var hazard = after.Name == table.Name ? Hazards.MoveTable($"{table}") : Hazards.RenameTable($"{table}");
            _hazards.Add(hazard with { UnlessViewNamed = table.Sql });
        }
    }

    private void JudgeOldColumns()
    {
        var pairs = effect
            .Before.Columns[table.Id]
            .Select(column => (Old: column, New: effect.After.Find(column)))
            .ToList();
        var isScannedForNulls = IsScanned && pairs.Exists(pair => !pair.Old.IsRequired && pair.New?.IsRequired == true);
        foreach (var (old, changed) in pairs)
        {
            // No running code knows a column that a pending migration has added.
            var live = effect.Live.Find(old);
            if (changed is null)
            {
                _hasDroppedColumn = true;
                AddIf(live is not null, Hazards.DropColumns(Name, [old.Name]));
                continue;
            }

            AddIf(live is not null && changed.Name != old.Name, Hazards.RenameColumn(Name, old.Name));
            AddIf(
                live?.IsRequired == true && old.IsRequired && !changed.IsRequired,
                Hazards.DropNotNull(Name, old.Name)
            );

            _hasRetypedColumn |= !changed.HasTypeOf(old);
            if (!changed.HasTypeOf(old) && (IsRewritten || (IsScanned && !isScannedForNulls)))
            {
                AddWithLock(
                    IsRewritten ? Hazards.ChangeType(Name, old.Name) : Hazards.ChangeTypeWithScan(Name, old.Name)
                );
            }

            if (!old.IsRequired && changed.IsRequired && IsScanned)
            {
                AddWithLock(Hazards.SetNotNull(Name, old.Name));
            }
        }
    }

    private void JudgeNewColumns()
    {
        var added = effect
            .After.Columns[table.Id]
            .Where(column => table.IsTable && effect.Before.Find(column) is null)
            .ToList();

        // A column of a domain with a constraint rewrites the table even without a default.
        if (added.Count > 0 && IsRewritten && !_hasRetypedColumn)
        {
            var names = added.Where(column => column.HasDefault).DefaultIfEmpty(added[0]).Select(column => column.Name);
            var hasPlainDefault = added.Exists(column => column.HasDefault && !column.IsGenerated);
            var hazard = Hazards.VolatileDefault(Name, string.Join(" or ", names));
            AddWithLock(hasPlainDefault ? hazard : hazard with { Alternative = Hazards.AddPlainColumn });
        }

        foreach (var column in added)
        {
            AddIf(column.IsRequired && !column.HasDefault, Hazards.RequiredColumn(Name, column.Name));
            AddIf(column.Type == "json", Hazards.JsonColumn(Name, column.Name));
        }
    }

    // A change of type gives an index a new id, and a rename gives it a new name, so it is known by either.
    private void JudgeIndexes()
    {
        if (!BlocksWrites)
        {
            return;
        }

        var before = effect.Before.Indexes[table.Id].ToList();
        var after = effect.After.Indexes[table.Id].ToList();
        foreach (var index in after.Where(index => index.FileNode != 0))
        {
            var old = before.Find(old => old.Id == index.Id || old.Name == index.Name);
            if (old is null)
            {
                var name = table == _root ? index.Name : "a new index";
                AddWithLock(
                    index.ConstraintKind switch
                    {
                        null when table != _root => Hazards.BlockingIndex(Name, name) with
                        {
                            Alternative = Hazards.IndexPartitions,
                        },
                        null => Hazards.BlockingIndex(Name, name),
                        "x" => Hazards.ExclusionConstraint(Name, name),
                        _ => Hazards.UniqueConstraint(Name, name),
                    }
                );
            }
            else if (old.FileNode != index.FileNode && !IsRewritten && !_hasRetypedColumn)
            {
                AddWithLock(Hazards.BlockingReindex(Name));
            }
        }

        // An index that goes with its column or its constraint, or is partitioned, cannot be dropped concurrently.
        var droppable = before.Where(old =>
            old.ConstraintKind is null && table == _root && old.FileNode != 0 && !_hasDroppedColumn
        );
        if (droppable.Any(old => !after.Exists(index => index.Id == old.Id || index.Name == old.Name)))
        {
            AddWithLock(Hazards.BlockingIndexDrop(Name));
        }
    }

    private void JudgeConstraints()
    {
        foreach (var constraint in effect.After.Constraints[table.Id].Where(constraint => constraint.IsValidated))
        {
            var old = effect
                .Before.Constraints[table.Id]
                .FirstOrDefault(old => old.Id == constraint.Id || old.Name == constraint.Name);
            var isValidatedApart = !effect.AreLocksKnown && effect.Says("NOT VALID");
            if (old is null && BlocksWrites && !isValidatedApart)
            {
                AddWithLock(
                    constraint.ReferencedTable is { } referenced
                        ? Hazards.ValidatedForeignKey(Name, constraint.Name, referenced)
                        : Hazards.ValidatedCheck(Name)
                );
            }
            else if (old is { IsValidated: false } && HoldsBlockingLock)
            {
                AddWithLock(
                    Hazards.ValidatedInSameTransaction(
                        Name,
                        constraint.Name,
                        isForeignKey: constraint.ReferencedTable is not null
                    )
                );
            }
        }
    }

    // For work that no change of the schema accounts for.
    private Hazard? FindOtherHazard()
    {
        if (IsRewritten)
        {
            if (effect.Says("TRUNCATE "))
            {
                return Hazards.Truncate(Name);
            }

            return effect.Says(" TYPE ") ? Hazards.ChangeType(Name, "a column") : Hazards.TableRewrite(Name);
        }

        if (WritesWholeTable())
        {
            return Hazards.UnbatchedWrite(Name);
        }

        if (!HoldsBlockingLock)
        {
            return null;
        }

        // The foreign key of a new table may scan the table that it refers to, but has no rows to look for.
        if (IsScanned && !effect.Says("REFERENCES "))
        {
            return Hazards.ScanUnderLock(Name);
        }

        if (_after!.RootId != table.RootId && _after.RootId == table.Id)
        {
            return Hazards.BlockingDetach(Name);
        }

        var isNewLock = effect.Before.StrongestLockOn(table.Id) < Lock;
        return isNewLock && LockCommand().IsMatch(effect.Words) ? Hazards.ExplicitLock(Name) : null;
    }

    // The copy has no rows to count. A condition without any value in it is taken to match most rows, and one with a
    // value to match few, unless it is an open range.
    // Finding those few is slow if no index helps, which matters in a large or a locked table.
    private bool WritesWholeTable()
    {
        if (StatementWords.DefinesRoutine(effect.Words))
        {
            return false;
        }

        foreach (Match write in UpdateOrDelete().Matches(effect.Words))
        {
            var target = write.Groups["table"].Value.Trim('"');
            var isWritten = !effect.AreLocksKnown || effect.After.Locks[table.Id].Contains(LockMode.RowExclusive);
            if (!isWritten || !target.Equals(_root.Name, StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            var rest = write.Groups["rest"].Value;
            var picksRows = ConditionWithValue().IsMatch(rest) && !(isLarge && OpenRange().IsMatch(rest));
            if (!picksRows || (IsScanned && (isLarge || HoldsBlockingLock)))
            {
                return true;
            }
        }

        return false;
    }

    private void AddIf(bool applies, Hazard hazard)
    {
        if (applies)
        {
            _hazards.Add(hazard);
        }
    }

    private void AddWithLock(Hazard hazard)
    {
        if (!HoldsBlockingLock)
        {
            _hazards.Add(hazard);
            return;
        }

        var mode = WordStart().Replace($"{Lock}", " ").ToUpperInvariant();
        _hazards.Add(hazard with { Description = $"{hazard.Description} The lock is {mode}." });
    }

    [GeneratedRegex(
        """\b(?:UPDATE|DELETE FROM) (?:ONLY )?(?:(?:"[^"]+"|\w+)\.)?(?<table>"[^"]+"|\w+)(?<rest>[^;]*)""",
        IgnoreCase
    )]
    private static partial Regex UpdateOrDelete();

    // FluentMigrator writes AllRows() as WHERE 1 = 1.
    [GeneratedRegex(@"\bWHERE\b(?! 1 ?= ?1 ?$).*(?:'|[@$]\w|\b\d)", IgnoreCase)]
    private static partial Regex ConditionWithValue();

    [GeneratedRegex(@"\bWHERE [^=<>]+(?:<|>|<=|>=|<>|!=)[^=<>]+$", IgnoreCase)]
    private static partial Regex OpenRange();

    [GeneratedRegex(@"(?:^|; ?|\bBEGIN )LOCK\b", IgnoreCase)]
    private static partial Regex LockCommand();

    [GeneratedRegex("(?<=[a-z])(?=[A-Z])")]
    private static partial Regex WordStart();
}
