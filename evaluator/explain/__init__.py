"""One-step answers about a schedule: where a job left out would fit, and what would mend a broken route.

Nothing here states a rule. Every answer is found by having the kernel judge changed routes, and each one that is
given is priced on the whole changed schedule.
"""
