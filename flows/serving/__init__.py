"""What `minga serve` is made of: two deployments, their runner, and a watch on data/raw."""

from minga.flows.serving.deployments import EVENT, resource_id
from minga.flows.serving.own_server import own_server_settings, password_place
from minga.flows.serving.registration import Deployments, require_pool
from minga.flows.serving.runner import Runner
from minga.flows.serving.schedule import YearlySchedule
from minga.flows.serving.service import Service
from minga.tasks.workspace import workspace_name
