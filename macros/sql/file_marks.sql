{# Whether a file holds simulated data. `not_simulated.csv` does not. #}
{% macro is_simulated(path) -%}
    {#- The plain search comes first, since this runs on every row of the largest tables. -#}
    if(contains(lower({{ path }}), 'simulated'), {{ affirms(path, 'simulated') }}, false)
{%- endmacro %}


{# Whether a file's values use nothing dated after them: true or false if its path says so, and otherwise null. #}
{% macro is_real_time(path) -%}
    {%- set word = 'real[-_ ]?time' -%}
    case
        when regexp_matches({{ path }}, '{{ denial(word) }}') then false
        when regexp_matches({{ path }}, '(?i)(near|nearly|pseudo|quasi|almost)[-_ .]*{{ word }}') then null
        when regexp_matches({{ path }}, '(^|[^A-Za-z])(?i:{{ word }})|Real[-_ ]?[Tt]ime') then true
    end
{%- endmacro %}


{% macro affirms(path, word) -%}
    regexp_matches(regexp_replace({{ path }}, '{{ denial(word) }}', '', 'g'), '(?i){{ word }}')
{%- endmacro %}


{# A pattern for the word after a negation, which may begin a name, follow punctuation or be in camel case. #}
{% macro denial(word) -%}
    {{- '((^|[^A-Za-z])(?i:(no[nt]?|never)[-_ .]*|(un|dis)-?)|(No[nt]?|Never)[-_ .]*|Un)(?i:' ~ word ~ ')' -}}
{%- endmacro %}


{# Like `bool_and`, but a null is a value that is not known: it leaves the answer null unless another is false. #}
{% macro all_of(condition) -%}
    bool_and({{ condition }}) and if(count({{ condition }}) = count(*), true, null)
{%- endmacro %}
