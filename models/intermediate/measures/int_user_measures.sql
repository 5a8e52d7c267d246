-- A user's measure may not take the id of one of Tailhouse's, whose results it would mix with.
with built_in as (
    select unnest({{ built_in_measure_ids() }}) as measure_id
    {% for source in measure_sources() if source != 'user' %}
        union
        select measure_id from {{ ref('int_' ~ source ~ '_measures') }}
    {% endfor %}
),

supplied as (
    select
        lower(name) as measure_id,
        min(name) as name,
        min(path) as path,
        {{ all_of(is_real_time('path')) }} as is_real_time,
        bool_or({{ is_simulated('path') }}) as is_simulated
    from {{ ref('raw_user_measures') }}
    where rejection is null
    group by all
)

select
    if(
        supplied.measure_id in (select built_in.measure_id from built_in),
        error(concat(
            supplied.path, ' has a column ', supplied.name, ', which is the id of a built-in measure. ',
            'Rename the column, for instance to my_', supplied.measure_id, '.'
        )),
        supplied.measure_id
    ) as measure_id,
    supplied.name,
    'user' as family,
    'as supplied' as unit,
    supplied.is_real_time,
    supplied.is_simulated,
    true as is_headline
from supplied
