package orders;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
class StatusController {
    private final Status status;

    StatusController(Status status) {
        this.status = status;
    }

    @GetMapping("/status")
    Status status() {
        return status;
    }
}
