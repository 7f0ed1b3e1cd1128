from boxwood.kernel.status import Cost as Cost
from boxwood.kernel.status import Event as Event
from boxwood.kernel.status import Status as Status
