-- All that a verdict depends on: the extreme on each side that has a limit. A new day seldom sets such a record, so
-- this table seldom changes, and Great Expectations then need not be loaded.
select
    suite,
    subject,
    expectation,
    min_value,
    max_value,
    if(min_value is null, null, lowest) as lowest,
    if(max_value is null, null, highest) as highest
from {{ ref('int_quality_checks') }}
