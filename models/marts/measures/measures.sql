with described as (
    {{ from_measure_sources(
        'measures',
        ['measure_id', 'name', 'family', 'unit', 'is_real_time', 'is_simulated', 'is_headline'],
        {'description': 'varchar', 'band': 'varchar', 'publisher': 'varchar'}
    ) }}
),

computed as (
    select measure_id from {{ ref('measures_daily') }}
    union
    select measure_id from {{ ref('measures_monthly') }}
)

select
    described.measure_id,
    described.name,
    described.family,
    described.unit,
    described.is_real_time,
    described.is_simulated,
    described.is_headline,
    described.description,
    described.band,
    described.publisher
from described
semi join computed on described.measure_id = computed.measure_id
qualify
    if(
        count(*) over (partition by described.measure_id) = 1, true,
        error(
            concat('Two measures have the id ', described.measure_id, '. Change it in the row of seeds/ that adds one.')
        )
    )
order by described.measure_id
