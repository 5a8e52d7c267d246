with files as (
    select * from {{ ref('raw_files') }}
),

loads as (
    select
        path,
        sum(row_count) as row_count,
        sum(list_sum([rejection.row_count for rejection in rejections])) as rejected_count
    from {{ loaded_files() }}
    group by path
)

select
    files.path,
    files.folder,
    array_to_string(files.layouts, ', ') as layout,
    loads.row_count::bigint as row_count,
    coalesce(loads.rejected_count, 0)::bigint as rejected_count,
    files.sha256,
    {{ is_simulated('files.path') }} as is_simulated,
    nullif(array_to_string(files.tabs_passed_over, ', '), '') as tabs_passed_over,
    nullif(array_to_string(files.notes, '; '), '') as notes
from files
left join loads on files.path = loads.path
order by files.path
