-- What the profiles show of each check and subject: the range of its statistic, and the month that is furthest out.
with profiles as (
    select * from {{ ref('int_quality_profiles') }}
),

statistics as (
    select list(column_name order by column_name) as names
    from (describe {{ ref('int_quality_profiles') }})
    where column_type = 'DOUBLE'
),

specs as (
    select specs.*
    from {{ ref('quality_specs') }} as specs
    cross join statistics
    where if(
        list_contains(statistics.names, specs.statistic), true,
        error(concat(
            'seeds/quality_specs.csv: ', specs.expectation, ' bounds ', specs.statistic,
            ', which no profile has. Choose from ', array_to_string(statistics.names, ', '), '.'
        ))
    )
),

subjects as (
    select distinct
        suite,
        subject
    from profiles
),

checks as (
    select distinct
        specs.*,
        subjects.subject
    from specs
    cross join unnest(string_split(lower(specs.applies_to), '|')) as patterns (pattern)
    inner join subjects on specs.suite = subjects.suite and lower(subjects.subject) glob patterns.pattern
),

statistic_values as (
    unpivot profiles
    on columns(* exclude (suite, subject, part, month, path, paths, largest_move_by, is_simulated))
    into name statistic value value
),

observations as (
    select
        statistic_values.*,
        checks.expectation,
        checks.min_value,
        checks.max_value,
        greatest(checks.min_value - statistic_values.value, statistic_values.value - checks.max_value) as excess
    from statistic_values
    inner join checks using (suite, subject, statistic)
)

select
    suite,
    subject,
    expectation,
    statistic,
    min_value,
    max_value,
    min(value) as lowest,
    max(value) as highest,
    count(*) as checked_count,
    count(*) filter (excess > 0) as unexpected_count,
    min({
        'order': -excess,
        'month': month,
        'part': if(statistic = 'largest_move', coalesce(largest_move_by, part), part),
        'value': value,
        'path': coalesce(paths[statistic], path)
    }) filter (excess > 0) as worst,
    bool_or(is_simulated) as is_simulated
from observations
group by suite, subject, expectation, statistic, min_value, max_value
